from argparse import ArgumentParser
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from schemes.intake.provisional import Provisional
from schemes.intake.references import normalise_reference
from schemes.management.files import FileCommand
from scoring import load_model, score
from scoring.workbook import what_if_workbook


class Command(FileCommand):
    help = "Writes one entity's what-if workbook, from files. Needs no database and stores nothing."
    takes_format = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--reference", required=True, metavar="REF", help="such as a company number")
        parser.add_argument("--out", required=True, type=Path, metavar="FILE.xlsx")

    def handle(self, *args: Any, reference: str, out: Path, **options: Any) -> None:
        if any(out.resolve() == Path(each).resolve() for each in options["files"]):
            raise CommandError(f"{out} is one of the files to read. Choose another name for the workbook.")
        batch = self.read(options["files"])
        provisional = Provisional(batch)
        population, model, on = self.population(batch), load_model(options["model"]), options["on"]
        with suppress(ValueError):  # One that is not even well formed is reported as not found.
            reference = normalise_reference(reference)
        result = score(population, reference, model, on)
        if (checked := provisional.checked(result, population, on)) is not result:
            raise CommandError(checked.reason)
        content = what_if_workbook(population, reference, model, on)
        try:
            out.write_bytes(content)
        except OSError as error:
            raise CommandError(f"{out} cannot be written: {error.strerror}.") from error
        self.stderr.write(f"Wrote {out}.", self.style.SUCCESS)
