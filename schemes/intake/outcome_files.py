"""Reads a table of scores and outcomes, for `validate`."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TypeVar

from schemes.intake import outcome_cells
from schemes.intake.batch import IntakeError, Place, Problem, Tally, refusal
from schemes.intake.formats import Format, Unpacker, content_of
from schemes.intake.tables.csv_sheets import csv_sheet
from schemes.intake.tables.numbers import NumberStyle
from schemes.intake.tables.sheets import CellError, Line, Sheet, Unreadable
from schemes.intake.tables.units import plain
from schemes.intake.tables.workbooks import workbook_sheets
from scoring.rules.variables import VARIABLES
from scoring.statistics.outcomes import Outcome, Reading

T = TypeVar("T")

_COLUMNS = {
    name.replace("_", ""): name for name in ("probability", "insolvent", "count", "scorecard", *VARIABLES)
}
#: What other tables carry, and so is passed over without a warning.
_LABELS = {"", "reference", "name"}
_MOST_LINES_ABOVE = 50
_MOST_PROBLEMS = 50


def read_outcomes(path: str, warnings: list[Problem], *, scores_only: bool = False) -> list[Outcome]:
    """Raises one IntakeError for all that is wrong. With `scores_only`, `insolvent` is not read."""
    needed = ("probability",) if scores_only else ("probability", "insolvent")
    tables = [table for sheet in _sheets(path, warnings) if (table := _find(sheet, needed))]
    if not tables:
        raise refusal(path, f"No row has the headings that are needed: {' and '.join(needed)}.")
    if len(tables) > 1:
        places = "; ".join(str(table.sheet.place) for table in tables)
        raise refusal(path, f"There is more than one table of scores ({places}). Give one at a time.")
    outcomes = tables[0].read(warnings)
    if not any(each.count for each in outcomes):
        raise refusal(path, "There are no scores under the headings.")
    return outcomes


def _sheets(path: str, warnings: list[Problem]) -> Iterator[Sheet]:
    problems: list[Problem] = []
    for name, file_format, content in Unpacker(problems, []).unpack([(path, content_of(Path(path)))]):
        if file_format is Format.WORKBOOK:
            yield from workbook_sheets(name, content, warnings)
        elif file_format is Format.CSV:
            yield csv_sheet(name, content, warnings)
    if problems:
        raise IntakeError(problems)


def _find(sheet: Sheet, needed: Sequence[str]) -> "_Table | None":
    for line in islice(sheet.lines(), _MOST_LINES_ABOVE):
        if set(needed) <= set(map(_squashed, line[1])):
            return _Table(sheet, line, reads_insolvent="insolvent" in needed)
    return None


def _squashed(heading: object) -> str:
    return re.sub(r"\(?\by(es)?/no?\b\)?|[\W_]+", "", plain(str(heading)))


class _Table:
    def __init__(self, sheet: Sheet, header: Line, *, reads_insolvent: bool) -> None:
        self.sheet, self.reads_insolvent = sheet, reads_insolvent
        self.header_row, self.headings = header
        self.style = NumberStyle(may_be_continental=sheet.separator == ";")
        self.tally = Tally()
        self.positions: dict[str, int] = {}
        for position, heading in enumerate(self.headings):
            if (name := _COLUMNS.get(_squashed(heading))) in self.positions:
                raise refusal(self._place(self.header_row), f"There are two columns called {name}.")
            if name:
                self.positions[name] = position
        self.in_percent = "%" in str(self.headings[self.positions["probability"]])

    def read(self, warnings: list[Problem]) -> list[Outcome]:
        if unread := [str(each) for each in self.headings if _squashed(each) not in {*_COLUMNS, *_LABELS}]:
            self.tally.add(self._place(self.header_row), f"Columns that were not read: {', '.join(unread)}.")
        outcomes, problems = [], []
        for number, cells in self._lines():
            try:
                if outcome := self._outcome(number, cells):
                    outcomes.append(outcome)
            except IntakeError as error:
                problems += error.problems
            if len(problems) >= _MOST_PROBLEMS:
                problems.append(Problem(Place(""), "Reading stopped here. There may be more problems."))
                break
        if problems:
            raise IntakeError(problems)
        warnings += self.tally.warnings()
        return outcomes

    def _lines(self) -> Iterator[Line]:
        lines = (line for line in self.sheet.lines() if line[0] > self.header_row)
        return (line for line in lines if list(line[1]) != list(self.headings))

    def _outcome(self, row: int, cells: Sequence[object]) -> Outcome | None:
        if self.sheet.separator and any(str(cell).strip() for cell in cells[len(self.headings) :]):
            message = "The row has more cells than there are headings. A number may have a stray comma."
            raise refusal(self._place(row), message)

        def read(name: str, reader: Callable[[object], T]) -> T:
            cell = cells[self.positions[name]] if self.positions[name] < len(cells) else ""
            try:
                if isinstance(cell, Unreadable):
                    raise CellError(cell.cause)
                return reader(cell)
            except CellError as error:
                raise refusal(self._place(row, name), str(error)) from None

        has, style = self.positions, self.style
        score = read(
            "probability", lambda cell: outcome_cells.read_probability(cell, in_percent=self.in_percent)
        )
        if score is None:
            self.tally.add(self._place(row), "The row has no probability, so it was left out.")
            return None
        count = read("count", lambda cell: outcome_cells.read_count(cell, style)) if "count" in has else 1
        if not self.reads_insolvent:
            failed = 0
        elif "count" not in has and read("insolvent", lambda cell: not plain(str(cell))):
            self.tally.add(self._place(row, "insolvent"), "A blank was read as no.")
            failed = 0
        else:
            failed = read("insolvent", lambda cell: outcome_cells.read_insolvent(cell, count, style))
        scorecard = None
        if "scorecard" in has:
            scorecard = read("scorecard", lambda cell: outcome_cells.read_scorecard(cell, style))
        readings = {
            name: Reading(read(name, partial(outcome_cells.read_variable, name, style=style)))
            for name in has
            if name in VARIABLES
        }
        return Outcome(score, failed, count, scorecard, readings)

    def _place(self, row: int, column: str = "") -> Place:
        return Place(self.sheet.place.file, self.sheet.place.sheet, row, column)
