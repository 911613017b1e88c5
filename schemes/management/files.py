"""The base of the commands that work straight from files, with no database."""

import io
import json
import sys
from argparse import ArgumentParser
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from schemes.intake.batch import Batch, IntakeError
from schemes.intake.facts import entities_from, loop_refusal
from schemes.intake.files import read_paths
from schemes.management.arguments import add_format, add_model, date_argument
from schemes.month_ends import uk_today
from schemes.spreadsheets import as_csv
from scoring import ParentCycleError, Population, ScoringError

Record = Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class TableColumn:
    """A column of the output that people read."""

    heading: str
    text: Callable[[Record], str]
    is_number: bool = False


class FileCommand(BaseCommand):
    """Takes FILE... and --model. Bad input ends in a message, never a traceback."""

    requires_system_checks = []
    #: Whether the command also takes --on and --format.
    takes_date = True
    takes_format = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "files", nargs="+", metavar="FILE", help="tables (CSV, XLSX), filings, PDFs or ZIPs"
        )
        add_model(parser)
        if self.takes_date:
            parser.add_argument(
                "--on", type=date_argument, default=uk_today(), metavar="DATE", help="default: today"
            )
        if self.takes_format:
            add_format(parser)

    def execute(self, *args: Any, **options: Any) -> str | None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            # A name may have letters that the terminal's encoding lacks.
            sys.stdout.reconfigure(errors="replace")
        try:
            return super().execute(*args, **options)
        except (IntakeError, ScoringError) as error:
            raise CommandError(str(error)) from error

    def read(self, paths: Iterable[str], reference: str | None = None) -> Batch:
        batch = read_paths(paths, uk_today(), reference)
        for warning in batch.warnings:
            self.warn(warning)
        return batch

    def warn(self, warning: object) -> None:
        self.stderr.write(f"Warning: {warning}", self.style.WARNING)

    def population(self, batch: Batch) -> Population:
        try:
            return Population(entities_from(batch))
        except ParentCycleError as error:
            raise loop_refusal(batch, error) from error

    def write_json(self, records: Iterable[Record]) -> None:
        """A list with a record on each line, so that a large one is never held whole."""
        self.stdout.write("[", ending="")
        for index, record in enumerate(records):
            text = json.dumps(record, default=date.isoformat, allow_nan=False)
            self.stdout.write(f"{',' if index else ''}\n{text}", ending="")
        self.stdout.write("\n]")

    def write_csv(self, records: Iterable[Record], names: Sequence[str]) -> None:
        self.stdout.write(as_csv(names, ([record[name] for name in names] for record in records)))

    def write_table(self, records: Iterable[Record], columns: Sequence[TableColumn]) -> None:
        headings = [column.heading for column in columns]
        rows = [[column.text(record) for column in columns] for record in records]
        widths = [max(map(len, cells)) for cells in zip(headings, *rows, strict=True)]
        for row in (headings, ["-" * width for width in widths], *rows):
            cells = (
                cell.rjust(width) if column.is_number else cell.ljust(width)
                for cell, width, column in zip(row, widths, columns, strict=True)
            )
            self.stdout.write("  ".join(cells).rstrip())
