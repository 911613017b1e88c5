"""What was read, where it stands, and the sums that prove it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from schemes.intake.printed.page import Cell


@dataclass(frozen=True)
class Figure:
    #: In whole units of the currency, or people.
    value: float
    #: For a person, such as "Printed as 'Trade creditors' in the creditors note".
    origin: str
    page: int
    #: Empty for a line that is not printed, and that the totals prove to be nil.
    cells: tuple[Cell, ...]


@dataclass(frozen=True)
class Sum:
    description: str
    holds: bool
    page: int
    cells: tuple[Cell, ...]


@dataclass(frozen=True)
class Year:
    period_start: date | None
    period_end: date | None
    #: Named as in `scoring.facts.FIGURES`. One that is absent is unknown.
    figures: Mapping[str, Figure]
    doubts: tuple[str, ...]
    #: None where there is no balance sheet, or it prints too little to tell.
    balance_sheet_adds_up: bool | None
    sums: tuple[Sum, ...]
    #: The doubts that concern one figure, by its name, for a caller that knows the figure by other means.
    left_out: Mapping[str, str] = field(default_factory=dict)
    #: Where the line of each figure that was left out stands. It has a value only where a clear
    #: label gives it and nothing but a sum is wanting; otherwise that is not a number.
    unread: Mapping[str, Figure] = field(default_factory=dict)


@dataclass(frozen=True)
class Statements:
    consolidated: bool | None
    #: An ISO code.
    currency: str | None
    #: What a printed 1 stands for. Where it is unknown, no sum of money is given.
    scale: int | None
    is_charity: bool
    #: Latest first, and at most two. Empty where no statement was found.
    years: tuple[Year, ...]
