"""Text with its place on a page: all that the reader is given, whatever it was taken from."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

# Several times what a 400-page annual report holds.
MOST_PAGES = 2_000
MOST_ROWS = 100_000
MOST_CELLS = 1_000_000
MOST_CHARACTERS = 10_000_000
MOST_CELLS_IN_A_ROW = 80
LONGEST_TEXT = 4_000
LONGEST_PAGE = 400_000


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float


@dataclass(frozen=True, slots=True)
class Cell:
    """A word, or a table's cell. Any unit of length will do, if the whole page uses it."""

    text: str
    left: float
    right: float
    #: Where to cut the page's image to show it.
    box: Box | None = None
    #: From 0 to 1 for text that was recognised in an image. None for text that was stored as text.
    confidence: float | None = None


@dataclass(frozen=True, slots=True)
class Row:
    #: From left to right.
    cells: Sequence[Cell]

    @property
    def text(self) -> str:
        return " ".join(cell.text[:LONGEST_TEXT] for cell in self.cells[:MOST_CELLS_IN_A_ROW])[:LONGEST_TEXT]


@dataclass(frozen=True, slots=True)
class Page:
    #: Counted from 1.
    number: int
    #: From top to bottom.
    rows: Sequence[Row]

    @classmethod
    def of_prose(cls, number: int, lines: Iterable[str]) -> "Page":
        """For words whose places do not matter."""
        return cls(number, [Row([Cell(line, 0, 1)]) for line in lines if line.strip()])


def bounded(pages: Sequence[Page]) -> tuple[list[Page], bool]:
    """As much as is ever read, and whether that is all."""
    kept: list[Page] = []
    rows = cells = characters = 0
    for page in pages[:MOST_PAGES]:
        for index, row in enumerate(page.rows):
            rows, cells = rows + 1, cells + len(row.cells)
            characters += sum(len(cell.text) for cell in row.cells[:MOST_CELLS_IN_A_ROW])
            if rows > MOST_ROWS or cells > MOST_CELLS or characters > MOST_CHARACTERS:
                return [*kept, Page(page.number, page.rows[:index])], False
        kept.append(page)
    return kept, len(pages) <= MOST_PAGES


def texts_of(pages: Sequence[Page], between_rows: str = " ") -> Iterator[str]:
    for page in bounded(pages)[0]:
        yield " ".join(between_rows.join(row.text for row in page.rows)[:LONGEST_PAGE].split())
