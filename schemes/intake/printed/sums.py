"""One column of a table as a list of entries, and the arithmetic that is done on it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from schemes.intake.printed.labels import key_of, pattern
from schemes.intake.printed.page import Cell
from schemes.intake.printed.results import Sum
from schemes.intake.printed.tables import Table

TOTAL = pattern("^(?:sub)? total | ^aggregate | total $ | ^$")
LONGEST_SUM = 30
#: Against a smaller total, a difference of one in the last place is too easily chance.
SMALLEST_ROUNDED = 500
#: Recognised text that no sum can check must be this sure.
SURE = 0.9
#: Recognised text that was read more than once, and always alike.
CONFIRMED = 1.0


@dataclass(frozen=True, eq=False)
class Entry:
    label: str
    #: As printed. A blank is 0, which only a sum can confirm; what cannot be read is not a number.
    value: float
    page: int
    cells: tuple[Cell, ...] = ()
    #: Words with no figure in any column.
    is_heading: bool = False

    @property
    def key(self) -> str:
        return key_of(self.label)

    @property
    def may_be_total(self) -> bool:
        return not self.is_heading and bool(TOTAL.search(self.key))

    @property
    def is_exact(self) -> bool:
        """Stored as text, or always read alike, so that it is what was printed."""
        return all(cell.confidence in {None, CONFIRMED} for cell in self.cells)

    @property
    def is_sure(self) -> bool:
        sure = all(cell.confidence is None or cell.confidence >= SURE for cell in self.cells)
        return sure and bool(self.cells) and not math.isnan(self.value)


@dataclass(frozen=True)
class Run:
    """Lines that add up to a printed total."""

    items: Sequence[Entry]
    total: Entry

    def as_sum(self, description: str) -> Sum:
        return checked(description, True, [*self.items, self.total])


@dataclass
class Subtotals:
    """Entries in order, without the subtotals that only repeat them."""

    items: list[Entry] = field(default_factory=list)

    def are_summed_by(self, total: Entry) -> bool:
        return bool(self.items) and agrees(
            (item.value for item in self.items), total.value, [*self.items, total]
        )

    def end_in(self, total: Entry) -> int:
        """How many of the last entries add up to `total`, or 0."""
        running = 0.0
        for count, item in enumerate(reversed(self.items[-LONGEST_SUM:]), 1):
            running += item.value
            if abs(running - total.value) < 1e-4:
                return count
        return 0


def entries_of(table: Table, column: int) -> list[Entry]:
    entries = []
    for line in table.lines:
        if (amount := line.amounts[column]) is not None and amount.value is not None:
            entries.append(Entry(line.label, amount.value, table.page, amount.cells))
        elif line.label:
            entries.append(Entry(line.label, 0.0, table.page, is_heading=not any(line.amounts)))
    return entries


def agrees(parts: Iterable[float], total: float, entries: Sequence[Entry]) -> bool:
    """Accounts round each line alone. But in a scan, a difference of one is as likely a misread digit."""
    parts = list(parts)
    gap = abs(sum(parts) - total)
    if gap < 1e-4:
        return True
    if not gap < 1.0001 or len(parts) < 2 or not all(entry.is_exact for entry in entries):
        return False
    places = max((len(f"{value:.3f}".rstrip("0").partition(".")[2]) for value in [*parts, total]), default=0)
    step = 10.0**-places
    return gap < step * 1.0001 and abs(total) >= SMALLEST_ROUNDED * step


def checked(description: str, holds: bool, entries: Sequence[Entry]) -> Sum:
    return Sum(description, holds, entries[-1].page, tuple(cell for entry in entries for cell in entry.cells))


def runs_from(entries: Sequence[Entry], start: int) -> list[Run]:
    """Each total that the lines from `start` add up to, shortest first."""
    runs, so_far = [], Subtotals()
    for entry in entries[start : start + LONGEST_SUM]:
        if entry.is_heading:
            continue
        may_be_total = entry.may_be_total or sum(bool(item.value) for item in so_far.items) > 1
        if may_be_total and entry.cells and so_far.are_summed_by(entry):
            runs.append(Run(tuple(so_far.items), entry))
        elif not (entry.may_be_total and so_far.end_in(entry)):
            if not entry.label and so_far.items:
                break
            so_far.items.append(entry)
    return runs


def runs_through(entries: Sequence[Entry], index: int) -> list[Run]:
    starts = range(index, max(index - LONGEST_SUM // 2, -1), -1)
    return [
        run
        for start in starts
        if not entries[start].is_heading
        for run in runs_from(entries, start)
        if entries[index] in run.items
    ]
