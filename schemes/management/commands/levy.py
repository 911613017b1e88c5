from argparse import ArgumentParser
from collections.abc import Callable
from datetime import date
from typing import Any

from django.core.management.base import CommandError

from schemes.intake.provisional import Provisional
from schemes.management.files import FileCommand, Record, TableColumn
from schemes.month_ends import uk_today
from schemes.selectors.levy_facts import as_record, schemes_in
from scoring import levy_year_ids, load_levy_year, load_model
from scoring.levy import Assessor, Options
from scoring.wording import counted, day

CSV_COLUMNS = ("scheme", "levy_year", "insolvency_risk", "risk_based_levy", "scheme_based_levy", "total")


def _shown(key: str, style: str) -> Callable[[Record], str]:
    return lambda record: "-" if record[key] is None else style.format(record[key])


def _notes(record: Record) -> str:
    counts = [each["median_of"] for each in record["employers"] if each["median_of"]]
    marks = ["Capped"] if record["is_capped"] else []
    if record["warnings"]:
        marks.append("Doubtful: see the warning")
    if counts:
        marks.append(f"Uses a median of {counted(min(counts), 'employer')}")
    return " ".join(record["needs"]) or ". ".join(marks)


TABLE_COLUMNS = (
    TableColumn("Scheme", lambda record: record["scheme"]),
    TableColumn("Insolvency risk", _shown("insolvency_risk", "{:.4%}"), is_number=True),
    TableColumn("Risk-based", _shown("risk_based_levy", "£{:,.2f}"), is_number=True),
    TableColumn("Scheme-based", _shown("scheme_based_levy", "£{:,.2f}"), is_number=True),
    TableColumn("Total", _shown("total", "£{:,.2f}"), is_number=True),
    TableColumn("Notes", _notes),
)


class Command(FileCommand):
    help = "Estimates each scheme's levy, from files. Needs no database and stores nothing."
    takes_date = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--levy-year", required=True, metavar="ID", help=", ".join(levy_year_ids()))
        parser.add_argument(
            "--rating-override", action="store_true", help="2015/16: use credit ratings, by Table 4.2"
        )
        parser.add_argument(
            "--transitional-protection", action="store_true", help="2015/16: limit a rise since 2014/15"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        year, batch = load_levy_year(options["levy_year"]), self.read(options["files"])
        provisional, schemes = Provisional(batch), schemes_in(batch, year.label)
        if not schemes:
            raise CommandError("The files mention no scheme. Give the schemes and employers tables too.")
        assessor = Assessor(
            self.population(batch),
            load_model(options["model"]),
            year,
            options=Options(options["rating_override"], options["transitional_protection"]),
            employers=(each for scheme in schemes for each in scheme.employers),
        )
        for mean in assessor.means(each for scheme in schemes for each in scheme.references).values():
            for on, _, score in mean.months if batch.drafts else ():
                if score and (checked := provisional.checked(score, assessor.population, on)) is not score:
                    raise CommandError(f"{mean.reference}: {checked.reason}")
        records = [as_record(assessor.levy(each)) for each in schemes]
        if options["format"] == "json":
            self.write_json(records)
        elif options["format"] == "csv":
            self.write_csv(records, CSV_COLUMNS)
        else:
            self.write_table(records, TABLE_COLUMNS)
            self.stdout.write(
                f"\nEstimates for {year.name} on the {options['model']} model, not PPF invoices."
            )
        self._write_caveats(records, year.measured_on)

    def _write_caveats(self, records: list[dict[str, Any]], measured_on: date) -> None:
        warnings = [
            f"{each['scheme']}: {text}" for each in records for text in (*each["needs"], *each["warnings"])
        ]
        if measured_on > uk_today():
            warnings.append(f"Scores run to {day(measured_on)}, so this is a projection.")
        warnings += dict.fromkeys(f"Unconfirmed: {text}" for each in records for text in each["unconfirmed"])
        for warning in warnings:
            self.warn(warning)
        for note in dict.fromkeys(text for each in records for text in each["notes"]):
            self.stderr.write(f"Note: {note}", self.style.NOTICE)
