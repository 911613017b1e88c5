"""A grid of cells, whichever kind of file it came from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from schemes.intake.batch import Place

#: A row's number and its cells: text, or from a workbook also numbers, dates and booleans. Blank is "".
Line = tuple[int, Sequence[object]]

#: The first cell of the template's guide, which describes tables without being one.
GUIDE_TITLE = "Guide to this workbook"


class CellError(ValueError):
    """A cell that cannot be read. The message is fit to show to a user."""


@dataclass(frozen=True, slots=True)
class Unreadable:
    """Stands for a workbook cell that has no value to give, which matters only if its column is read."""

    cause: str


@dataclass(frozen=True, slots=True)
class Sheet:
    place: Place
    #: Starts again from the top each time, and leaves out empty rows.
    lines: Callable[[], Iterator[Line]]
    #: A CSV file's separator; blank for a workbook.
    separator: str = ""


def quoted(cell: object) -> str:
    text = str(cell)
    return repr(text if len(text) <= 60 else f"{text[:57]}...")


def column_letter(index: int) -> str:
    """The letter that a spreadsheet shows above a column, counted from 0."""
    high, low = divmod(index, 26)
    return (column_letter(high - 1) if high else "") + chr(ord("A") + low)
