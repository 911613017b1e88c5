"""Keeps a clearly labelled figure that is surely what was printed, though the printed sums fail."""

import math
from dataclasses import replace

from schemes.intake.printed import Year
from schemes.intake.printed.sums import CONFIRMED


def with_twice_read(year: Year) -> Year:
    """Only where a failed sum on its page sends a person there, and others show the page is understood."""
    failing = {done.page for done in year.sums if not done.holds}
    pages = failing & {done.page for done in year.sums if done.holds}
    kept = {
        figure: replace(line, origin=f"{line.origin}, and clearly so, though its sum fails")
        for figure, line in year.unread.items()
        if line.page in pages
        and not math.isnan(line.value)
        and line.cells
        and all(cell.confidence in {None, CONFIRMED} for cell in line.cells)
    }
    settled = {year.left_out[figure] for figure in kept}
    return replace(
        year,
        figures={**year.figures, **kept},
        doubts=tuple(doubt for doubt in year.doubts if doubt not in settled),
        left_out={figure: doubt for figure, doubt in year.left_out.items() if figure not in kept},
        unread={figure: line for figure, line in year.unread.items() if figure not in kept},
    )
