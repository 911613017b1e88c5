from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from django.core.management.base import CommandError

from schemes.intake.provisional import Provisional
from schemes.management.arguments import add_levy_year, add_reference, year_with_bands
from schemes.management.files import FileCommand, Record, TableColumn
from scoring import Score, load_model, score_many
from scoring.engine.counting_accounts import comparatives_in
from scoring.explanation.plain_words import about
from scoring.facts import FIGURES, Accounts
from scoring.rules.score_models import SPECIAL_CATEGORY
from scoring.wording import day

CSV_COLUMNS = (
    "reference",
    "name",
    "scorecard",
    "probability",
    "band",
    "model",
    "on",
    "period_end",
    "reason",
    "doubts",
    "cautions",
)
TABLE_COLUMNS = (
    TableColumn("Reference", lambda record: record["reference"]),
    TableColumn("Name", lambda record: record["name"]),
    TableColumn("Scorecard", lambda record: str(record["scorecard"] or "-"), is_number=True),
    TableColumn(
        "Score",
        lambda record: "-" if record["is_in_doubt"] else _percentage(record["probability"]),
        is_number=True,
    ),
    TableColumn("Band", lambda record: str(record["band"] or "-"), is_number=True),
    TableColumn("Accounts to", lambda record: f"{end:%d %b %Y}" if (end := record["period_end"]) else "-"),
    TableColumn("In words", lambda record: _in_words(record)),
)


class Command(FileCommand):
    help = "Scores the entities in tables and Companies House filings. Needs no database and stores nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        add_levy_year(parser)
        add_reference(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        records = self._records(options)
        if options["format"] == "json":
            self.write_json(records)
        elif options["format"] == "csv":
            lists = ("doubts", "cautions")
            self.write_csv(
                ({**each, **{name: " ".join(each[name]) for name in lists}} for each in records), CSV_COLUMNS
            )
        else:
            shown = list(records)
            self.write_table(shown, TABLE_COLUMNS)
            for record in shown:
                if record["doubts"]:
                    self._write_doubts(record)
                if record["cautions"]:
                    heading = f"\nTake care with the score of {record['reference']}:"
                    self.stdout.write("\n  ".join([heading, *record["cautions"]]))
            self.stdout.write(
                f"\nA score is the chance of insolvency within a year of {day(options['on'])}, on the "
                f"{options['model']} model.\nBands are those of the {options['levy_year']} levy; 1 is the "
                "safest. These are estimates, not official PPF scores."
            )

    def _records(self, options: dict[str, Any]) -> Iterator[Record]:
        """Everything that can refuse is done before the first record, so a refusal prints no results."""
        model, on = load_model(options["model"]), options["on"]
        levy_year = year_with_bands(options["levy_year"])
        batch = self.read(options["files"], options["reference"])
        provisional = Provisional(batch)
        population = self.population(batch)
        if not population:
            raise CommandError("There is nothing to score: the files mention no company or other entity.")

        def record(unchecked: Score) -> Record:
            result = provisional.checked(unchecked, population, on)
            return {
                "reference": result.reference,
                "name": population[result.reference].name,
                "scorecard": result.scorecard,
                "probability": result.probability,
                "band": None if result.probability is None else levy_year.band(result.probability),
                "model": options["model"],
                "on": on,
                "period_end": result.accounts and result.accounts.period_end,
                "reason": result.reason,
                "is_in_doubt": result.is_in_doubt,
                "is_insolvent": result.insolvent_on is not None,
                "doubts": provisional.doubts(unchecked, population, on),
                "cautions": [
                    each.naming({member: population[member].label for member in each.about})
                    for each in result.cautions
                ],
                "accounts": _as_read(result.reference, result.accounts),
                "comparatives": _as_read(
                    result.reference, comparatives_in(result.accounts, population[result.reference].accounts)
                ),
                "ultimate_parent_named": result.accounts and result.accounts.ultimate_parent_named,
                "going_concern_doubt": result.accounts and result.accounts.going_concern_doubt,
                "breakdown": result.as_dict() if options["format"] == "json" else None,
            }

        return map(record, score_many(population, population, model, on))

    def _write_doubts(self, record: Record) -> None:
        lines = [f"\n{record['reference']} is in doubt:", *(f"  {doubt}" for doubt in record["doubts"])]
        accounts = record["accounts"] or {}
        if known := [name for name in FIGURES if accounts.get(name) is not None]:
            lines.append(f"  The figures that can be trusted, in {accounts['currency']}:")
            lines += (f"    {FIGURES[name]:<24}{accounts[name]:>18,.0f}" for name in known)
        self.stdout.write("\n".join(lines))


def _as_read(reference: str, accounts: Accounts | None) -> Record | None:
    return {"reference": reference, **accounts.as_columns()} if accounts else None


def _percentage(probability: float | None) -> str:
    return "-" if probability is None else "<0.0001%" if 0 < probability < 0.000_001 else f"{probability:.4%}"


def _in_words(record: Record) -> str:
    if record["reason"]:
        return str(record["reason"])
    if record["is_insolvent"]:
        return "Scored as insolvent"
    if record["cautions"]:
        return "May mislead: see the caution below"
    if record["scorecard"] == SPECIAL_CATEGORY:
        return "Special category: scored as having no risk"
    return about(record["probability"]).capitalize()
