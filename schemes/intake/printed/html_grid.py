"""Where each cell of an HTML table starts and ends."""

from collections.abc import Callable, Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from schemes.intake.printed.page import MOST_CELLS_IN_A_ROW
from schemes.intake.printed.styles import Style, length, tag_of

#: The style of an element, or None where it is hidden.
Seen = Callable[[Element], Style | None]


class Placed(NamedTuple):
    element: Element
    style: Style
    left: float
    right: float


class _Spanned(NamedTuple):
    element: Element
    style: Style
    first: int
    span: int


def place_cells(table: Element, left: float, right: float, seen: Seen) -> list[tuple[Style, list[Placed]]]:
    """Each row's style and cells."""
    rows = list(_inside(table, {"tr"}, seen))
    grid = _grid([row for row, _ in rows], seen)
    edges = [left]
    for width in _widths(table, grid, right - left, seen):
        edges.append(edges[-1] + width)
    return [
        (style, [Placed(c.element, c.style, edges[c.first], edges[c.first + c.span]) for c in cells])
        for (_, style), cells in zip(rows, grid, strict=True)
    ]


def _inside(parent: Element, tags: set[str], seen: Seen) -> Iterator[tuple[Element, Style]]:
    """Tagging software wraps rows and cells in elements of its own."""
    pending = list(reversed(parent))
    while pending:
        element = pending.pop()
        if (style := seen(element)) is None:
            continue
        if tag_of(element) in tags:
            yield element, style
        elif tag_of(element) not in {"table", "tr"}:
            pending += reversed(element)


def _count(element: Element, name: str) -> int:
    text = element.get(name, "").strip()
    return min(max(int(text), 1), MOST_CELLS_IN_A_ROW) if text.isdecimal() and len(text) < 9 else 1


def _grid(rows: list[Element], seen: Seen) -> list[list[_Spanned]]:
    grid: list[list[_Spanned]] = []
    taken_until: dict[int, int] = {}
    for number, row in enumerate(rows):
        grid.append([])
        column = 0
        for cell, style in _inside(row, {"td", "th"}, seen):
            while taken_until.get(column, 0) > number:
                column += 1
            if column >= MOST_CELLS_IN_A_ROW:
                break
            span = _count(cell, "colspan")
            grid[-1].append(_Spanned(cell, style, column, span))
            taken_until |= dict.fromkeys(range(column, column + span), number + _count(cell, "rowspan"))
            column += span
    return grid


def _widths(table: Element, grid: list[list[_Spanned]], whole: float, seen: Seen) -> list[float]:
    count = max((row[-1].first + row[-1].span for row in grid if row), default=0)
    stated: dict[int, float] = {}
    columns = list(_inside(table, {"col"}, seen)) or list(_inside(table, {"colgroup"}, seen))
    spread = [style for column, style in columns[:count] for _ in range(_count(column, "span"))]
    for index, style in enumerate(spread[:count]):
        if (width := _width(style, whole)) is not None:
            stated[index] = width
    cells = sorted((cell for row in grid for cell in row), key=lambda cell: cell.span)
    for cell in cells:
        covered = range(cell.first, cell.first + cell.span)
        if (width := _width(cell.style, whole)) and (free := [i for i in covered if i not in stated]):
            rest = max(width - sum(stated.get(i, 0) for i in covered), 0)
            stated |= dict.fromkeys(free, rest / len(free))
    # A browser gives most of the spare room to the labels.
    shares = {index: 4 if index == 0 else 1 for index in range(count) if index not in stated}
    spare = max(whole - sum(stated.values()), whole * len(shares) / 20)
    widths = [stated[i] if i in stated else spare * shares[i] / sum(shares.values()) for i in range(count)]
    return [width * whole / max(sum(widths), whole) for width in widths]


def _width(style: Style, whole: float) -> float | None:
    width = length(style.get("width") or style.get("min-width"), whole)
    # A cell that asks for the whole width takes only what the others leave.
    return width if width is not None and 0 <= width < whole * 0.98 else None
