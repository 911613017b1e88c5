"""Gathers one year's figures, with the sums that were checked and the reasons for leaving any out."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from schemes.intake.printed.results import Figure, Sum
from schemes.intake.printed.sums import Entry
from scoring.facts import FIGURES, LARGEST, MAY_BE_NEGATIVE

#: Goodwill can be negative.
SIGNED = MAY_BE_NEGATIVE | {"intangible_assets", "fixed_assets"}
#: Figures that one labelled line gives whole.
BY_LABEL = {"turnover", "pre_tax_profit", "cash", "debtors", "intangible_assets", "current_liabilities"}
BY_LABEL |= {"long_term_liabilities", "shareholders_funds", "retained_earnings"}


@dataclass
class Findings:
    figures: dict[str, Figure] = field(default_factory=dict)
    left_out: dict[str, str] = field(default_factory=dict)
    unread: dict[str, Figure] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)
    sums: list[Sum] = field(default_factory=list)
    #: Lines of the statements that no sum there proves, and that a note still may.
    unproved: dict[str, Entry] = field(default_factory=dict)


@dataclass(frozen=True)
class Source:
    """A statement or a note, through which its figures are recorded."""

    findings: Findings
    #: Such as "the balance sheet".
    name: str
    scale: int | None

    def keep(self, figure: str, value: float, entries: Sequence[Entry], how: str = "") -> None:
        if self.scale is None:
            self.leave_out(figure, entries, f"nothing shows what units {self.name} is in")
        elif math.isnan(value) or abs(value * self.scale) > LARGEST:
            self.leave_out(figure, entries, "it cannot be read")
        elif value < 0 and figure not in SIGNED:
            self.leave_out(figure, entries, "it is negative")
        else:
            origin = f"{how or _printed_as(entries)} in {self.name}"
            cells = tuple(cell for entry in entries for cell in entry.cells)
            whole = round(value * self.scale, 2) + 0.0
            self.findings.figures[figure] = Figure(whole, origin, entries[0].page, cells)
            self.findings.left_out.pop(figure, None)

    def keep_if(
        self, proved: bool, figure: str, value: float, entries: Sequence[Entry], how: str = ""
    ) -> None:
        if proved:
            self.keep(figure, value, entries, how)
            return
        self.leave_out(figure, entries, "no sum that it belongs to adds up")
        if len(entries) == 1:
            self.findings.unproved[figure] = entries[0]
            self._offer(figure, value, entries[0])

    def _offer(self, figure: str, value: float, entry: Entry) -> None:
        """A line's own label says what it is, but only a sum settles the sign of a bare loss."""
        is_signed = value < 0 or not re.search(
            "loss|deficit|liabilit", entry.key.removeprefix("profitandloss")
        )
        is_possible = is_signed if figure in SIGNED else value >= 0
        if figure in BY_LABEL & set(self.findings.unread) and entry.label and self.scale and is_possible:
            whole = round(value * self.scale, 2) + 0.0
            if abs(whole) <= LARGEST:
                origin = f"{_printed_as([entry])} in {self.name}"
                self.findings.unread[figure] = Figure(whole, origin, entry.page, entry.cells)

    def nil(self, figure: str, page: int) -> None:
        origin = f"Not printed, and nil by the totals of {self.name}"
        self.findings.figures[figure] = Figure(0.0, origin, page, ())
        self.findings.left_out.pop(figure, None)

    def leave_out(self, figure: str, entries: Sequence[Entry], reason: str) -> None:
        if figure not in self.findings.figures:
            where = f"{_labels(entries) or 'a total'} in {self.name}, page {entries[0].page}"
            self.findings.left_out.setdefault(
                figure, f"{FIGURES[figure]} ({where}) is left out, as {reason}."
            )
            cells = tuple(cell for entry in entries if entry.page == entries[0].page for cell in entry.cells)
            self.findings.unread.setdefault(figure, Figure(math.nan, where, entries[0].page, cells))

    def check(self, done: Sum) -> bool:
        if done not in self.findings.sums:
            self.findings.sums.append(done)
        return done.holds


def _labels(entries: Sequence[Entry]) -> str:
    return " and ".join(f"'{entry.label[:80].strip(' :')}'" for entry in entries[:6] if entry.label)


def _printed_as(entries: Sequence[Entry]) -> str:
    if not _labels(entries):
        return "Printed as a total"
    return f"{'Printed as' if len(entries) == 1 else 'The sum of'} {_labels(entries)}"
