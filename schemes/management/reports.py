"""The base of the commands that print statistics."""

import textwrap
from operator import itemgetter

from schemes.management.files import FileCommand, TableColumn
from scoring.statistics.tables import Table


class ReportCommand(FileCommand):
    def write_paragraph(self, text: str) -> None:
        self.stdout.write(textwrap.fill(text, 100, break_long_words=False, break_on_hyphens=False) + "\n\n")

    def write_section(self, table: Table) -> None:
        """A table under its title, unless it is empty."""
        if not table.rows:
            return
        columns = [
            TableColumn(heading, itemgetter(str(at)), is_number=at not in table.words)
            for at, heading in enumerate(table.headings)
        ]
        self.stdout.write(table.title)
        self.write_table(({str(at): cell for at, cell in enumerate(row)} for row in table.rows), columns)
        self.stdout.write("\n")
