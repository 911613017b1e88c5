"""Turns a page's lines into rows for the reader of statements."""

import re
from collections import Counter
from collections.abc import Sequence

from schemes.intake.pdfs.tidying import Lines
from schemes.intake.printed import Cell, Page, Row

#: The reader of tables rounds positions to whole units.
WIDTH = 2000
FOLIO = re.compile(r"(?i)(?:page ?\|? ?)?-? ?\d{1,3} ?-?(?: of \d+)?")
#: As shares of the page.
FOOT, CLEAR, GUTTER = 0.9, 0.04, 0.012
FEWEST_ROWS = 6


def page_of(number: int, lines: Lines) -> Page:
    def widened(cell: Cell) -> Cell:
        return Cell(cell.text, cell.left * WIDTH, cell.right * WIDTH, cell.box, cell.confidence)

    return Page(number, [Row([*map(widened, line)]) for line in lines])


def without_folio(lines: Lines) -> Lines:
    """A page's number under a column would pass for its last figure."""
    if len(lines) < 2 or not FOLIO.fullmatch(Row(lines[-1]).text):
        return lines
    above, last = lines[-2][0].box, lines[-1][0].box
    return lines[:-1] if above and last and (last.top > FOOT or last.top - above.bottom > CLEAR) else lines


def halves(lines: Lines) -> list[Lines]:
    """A page that is set in two columns, as the two pages that it amounts to."""
    starts = Counter(round(start, 2) for line in lines for start in _second_starts(line))
    for start, count in starts.most_common(1):
        if count >= FEWEST_ROWS:
            edge = start - GUTTER
            left = [cells for line in lines if (cells := [c for c in line if c.left < edge])]
            right = [cells for line in lines if (cells := [c for c in line if c.left >= edge])]
            return [left, right]
    return [lines]


def _second_starts(line: Sequence[Cell]) -> list[float]:
    """Where words begin afresh near the middle of the page."""
    return [
        cell.left
        for before, cell in zip([None, *line], line, strict=False)
        if 0.4 < cell.left < 0.6 and cell.text.isalpha() and (not before or cell.left - before.right > GUTTER)
    ]
