from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser

from schemes.management.database import DatabaseCommand
from schemes.store.export import export_workbook


class Command(DatabaseCommand):
    help = "Writes every record to a workbook that `load` reads back to the same scores."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--out", required=True, type=Path, metavar="FILE.xlsx")

    def handle(self, *args: Any, out: Path, **options: Any) -> None:
        if out.suffix.lower() != ".xlsx":
            raise CommandError(f"The export is an Excel workbook, so {out} must end in .xlsx.")
        try:
            out.write_bytes(export_workbook())
        except OSError as error:
            raise CommandError(f"{out} cannot be written. {error.strerror}.") from error
        self.stdout.write(f"Wrote {out}.")
