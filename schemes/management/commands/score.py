from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from django.core.management.base import CommandError

from schemes.management.files import FileCommand, Record, TableColumn
from scoring import DEFAULT_LEVY_YEAR, load_levy_year, load_model, score_many
from scoring.plain_words import about
from scoring.wording import day

CSV_COLUMNS = ("reference", "name", "scorecard", "probability", "band", "model", "on", "period_end", "reason")
TABLE_COLUMNS = (
    TableColumn("Reference", lambda record: record["reference"]),
    TableColumn("Name", lambda record: record["name"]),
    TableColumn("Scorecard", lambda record: str(record["scorecard"] or "-"), is_number=True),
    TableColumn("Score", lambda record: _percentage(record["probability"]), is_number=True),
    TableColumn("Band", lambda record: str(record["band"] or "-"), is_number=True),
    TableColumn("Accounts to", lambda record: f"{end:%d %b %Y}" if (end := record["period_end"]) else "-"),
    TableColumn("In words", lambda record: record["reason"] or _in_words(record["probability"])),
)


class Command(FileCommand):
    help = "Scores the entities in tables and Companies House filings. Needs no database and stores nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--levy-year", default=DEFAULT_LEVY_YEAR, metavar="ID", help="whose bands; default: %(default)s"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        records = self._records(options)
        if options["format"] == "json":
            self.write_json(records)
        elif options["format"] == "csv":
            self.write_csv(records, CSV_COLUMNS)
        else:
            self.write_table(records, TABLE_COLUMNS)
            self.stdout.write(
                f"\nA score is the chance of insolvency within a year of {day(options['on'])}, on the "
                f"{options['model']} model.\nBands are those of the {options['levy_year']} levy; 1 is the "
                "safest. These are estimates, not official PPF scores."
            )

    def _records(self, options: dict[str, Any]) -> Iterator[Record]:
        """Everything that can refuse is done before the first record, so a refusal prints no results."""
        model, levy_year, on = (
            load_model(options["model"]),
            load_levy_year(options["levy_year"]),
            options["on"],
        )
        population = self.population(self.read(options["files"]))
        if not population:
            raise CommandError("There is nothing to score: the files mention no company or other entity.")
        return (
            {
                "reference": result.reference,
                "name": population[result.reference].name,
                "scorecard": result.scorecard,
                "probability": result.probability,
                "band": None if result.probability is None else levy_year.band(result.probability),
                "model": options["model"],
                "on": on,
                "period_end": result.accounts and result.accounts.period_end,
                "reason": result.reason,
                "accounts": result.accounts
                and {"reference": result.reference, **result.accounts.as_columns()},
                "breakdown": result.as_dict() if options["format"] == "json" else None,
            }
            for result in score_many(population, population, model, on)
        )


def _percentage(probability: float | None) -> str:
    return "-" if probability is None else f"{probability:.4%}"


def _in_words(probability: float) -> str:
    if probability in (0, 1):
        return "Scored as insolvent" if probability else "Scored as having no risk"
    return about(probability).capitalize()
