"""Figures that no sum proves, which stand only if they are surely what was printed."""

import math
from collections.abc import Callable
from dataclasses import replace

from schemes.intake.printed import Figure, Year
from schemes.intake.printed.sums import CONFIRMED

#: Whether closer looks at a figure all find its digits.
Check = Callable[[Figure], bool]


def settled(year: Year, is_clear: Check) -> Year:
    return _with_clear(_without_unclear(year, is_clear), is_clear)


def _without_unclear(year: Year, is_clear: Check) -> Year:
    proved = {cell for done in year.sums if done.holds for cell in done.cells}
    # Of a sum of money, the reader of statements has already asked a proof. A head count may have none.
    found = year.figures.get("employees")
    if found is None or proved.issuperset(found.cells) or is_clear(found):
        return year
    doubt = f"Employees (page {found.page}) is left out, as it is unclear and no sum checks it."
    return replace(
        year,
        figures={name: figure for name, figure in year.figures.items() if name != "employees"},
        doubts=(*year.doubts, doubt),
        left_out={**year.left_out, "employees": doubt},
        unread={**year.unread, "employees": replace(found, value=math.nan)},
    )


def _with_clear(year: Year, is_clear: Check) -> Year:
    """Only where a failed sum on its page sends a person there, and others show the page is understood."""
    failing = {done.page for done in year.sums if not done.holds}
    pages = failing & {done.page for done in year.sums if done.holds}
    kept = {
        figure: replace(line, origin=f"{line.origin} (clearly, though its sum fails)")
        for figure, line in year.unread.items()
        if line.page in pages
        and not math.isnan(line.value)
        and line.cells
        and all(cell.confidence in {None, CONFIRMED} for cell in line.cells)
        and is_clear(line)
    }
    answered = {year.left_out[figure] for figure in kept}
    return replace(
        year,
        figures={**year.figures, **kept},
        doubts=tuple(doubt for doubt in year.doubts if doubt not in answered),
        left_out={figure: doubt for figure, doubt in year.left_out.items() if figure not in kept},
        unread={figure: line for figure, line in year.unread.items() if figure not in kept},
    )
