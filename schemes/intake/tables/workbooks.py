"""Gives a workbook's sheets with the values that Excel shows."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property, partial
from typing import Any
from warnings import catch_warnings
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.cell.read_only import EMPTY_CELL

from schemes.intake import limits
from schemes.intake.batch import IntakeError, Place, Problem, refusal
from schemes.intake.tables.number_formats import with_format
from schemes.intake.tables.sheets import Line, Sheet, Unreadable

_NO_RESULT = Unreadable(
    "This is a formula whose result was not saved. Open the workbook in Excel, let it calculate, and save it."
)


def workbook_sheets(name: str, content: bytes, warnings: list[Problem]) -> Iterator[Sheet]:
    with _refusing_damage(Place(name)):
        book = _Book(content)
    for sheet in book.values.worksheets:
        place = Place(name, sheet.title)
        if sheet.sheet_state == "visible":
            yield Sheet(place, partial(book.lines, place))
        else:
            warnings.append(Problem(place, "This sheet is hidden, so it was left out."))


@contextmanager
def _refusing_damage(place: Place) -> Iterator[None]:
    try:
        yield
    except IntakeError:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part happens to raise.
        raise refusal(place, "The workbook is damaged. Open it in Excel and save it again.") from error


class _Book:
    def __init__(self, content: bytes) -> None:
        self.content = content
        self.values = self._load(data_only=True)
        # Some programs save 0 as every formula's result, and ask Excel to calculate on opening.
        with ZipFile(io.BytesIO(content)).open("xl/workbook.xml") as part:
            self.is_uncalculated = bool(re.search(rb'fullCalcOnLoad="(1|true)"', part.read(limits.MB)))

    @cached_property
    def formulas(self) -> Any:
        return self._load(data_only=False)

    def _load(self, *, data_only: bool) -> Any:
        with catch_warnings(action="ignore"):  # They concern styles and features that we do not read.
            book = load_workbook(
                io.BytesIO(self.content), read_only=True, data_only=data_only, keep_links=False
            )
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # The size that a sheet declares is often wrong.
        return book

    def lines(self, place: Place) -> Iterator[Line]:
        formula_rows = self._formula_rows(place.sheet)
        with _refusing_damage(place):
            for number, row in enumerate(self.values[place.sheet].iter_rows(), 1):
                if number > limits.MOST_ROWS:
                    raise refusal(place, f"The sheet has more than {limits.MOST_ROWS:,} rows.")
                cells = [_value(cell) for cell in row]
                # Reading formulas doubles the work, so it goes only as far as the last doubtful cell.
                if doubtful := [index for index, cell in enumerate(row) if self._may_lack_result(cell)]:
                    formulas = next(found for at, found in formula_rows if at == number)
                    for index in doubtful:
                        if formulas[index].data_type == "f":
                            cells[index] = _NO_RESULT
                while cells and cells[-1] == "":
                    cells.pop()
                if cells:
                    yield number, cells

    def _formula_rows(self, title: str) -> Iterator[tuple[int, Any]]:
        yield from enumerate(self.formulas[title].iter_rows(), 1)

    def _may_lack_result(self, cell: Any) -> bool:
        if cell is EMPTY_CELL or cell.data_type != "n":
            return False
        return cell.value is None or (self.is_uncalculated and cell.value == 0)


def _value(cell: Any) -> object:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e" and value != "#N/A":
        return Unreadable(f"The cell shows the error {value}.")
    if isinstance(value, str):
        return value.strip()
    if cell.data_type == "n" and (style := cell.number_format) != "General":
        return with_format(value, style)
    return value
