"""Headroom, data checks and comparisons, arranged for reading."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import scoring
from portal.ui.breakdown import Breakdown, Influence
from scoring.facts import FIGURES
from scoring.rules.levy_years import band_of
from scoring.rules.variables import VARIABLES
from scoring.what_if.headroom import Crossing, FigureHeadroom
from scoring.wording import listed, number


@dataclass
class Column:
    """One score among those set side by side."""

    heading: str
    result: scoring.Score
    is_in_use: bool = False
    #: It rests on made-up figures that stand in for those of a cautioned score, so is no surer than that.
    inherits_doubt: bool = False

    @property
    def band(self) -> int | None:
        return band_of(self.result.probability)

    @property
    def is_cautioned(self) -> bool:
        return self.inherits_doubt or bool(self.result.cautions)

    @cached_property
    def breakdown(self) -> Breakdown:
        return Breakdown(self.result)


def caution_lines(columns: Sequence[Column], names: Mapping[str, str]) -> list[str]:
    """Each once, with the columns that it is about unless that is all of them."""
    headings: defaultdict[str, list[str]] = defaultdict(list)
    for column in columns:
        for caution in column.result.cautions:
            headings[caution.naming(names)].append(column.heading)
    return [
        text if len(under) == len(columns) else f"Under {listed(under)}: {text}"
        for text, under in headings.items()
    ]


def measure_rows(columns: Sequence[Column]) -> list[tuple[str, list[tuple[Column, Influence | None]]]]:
    """Every variable that any column uses, with its part in each."""
    used = [{each.measure.term.variable: each for each in column.breakdown.influences} for column in columns]
    return [
        (VARIABLES[name].label, [(c, found.get(name)) for c, found in zip(columns, used, strict=True)])
        for name in dict.fromkeys(name for found in used for name in found)
    ]


def comparison(supposed: scoring.Score, actual: scoring.Score) -> str:
    if supposed.probability is None or actual.probability is None:
        return ""
    if math.isclose(supposed.probability, actual.probability):
        return "No change"
    word = "Better" if supposed.probability < actual.probability else "Worse"
    return (
        f"{word}, in the same band" if band_of(supposed.probability) == band_of(actual.probability) else word
    )


def points(change: float) -> str:
    """A change in probability, in percentage points."""
    if 0 < abs(change) < 0.000_000_5:
        return "Under 0.0001"
    return f"{change * 100:+.4f}" if change else "0"


def amount(figure: str, value: float, currency: str) -> str:
    """A figure as filed."""
    size = number(round(abs(value), 2))
    if figure != "employees":
        size = f"£{size}" if currency == "GBP" else f"{currency} {size}"
    return f"-{size}" if value < 0 else size


@dataclass(frozen=True, slots=True)
class Move:
    crossing: Crossing
    actual: scoring.Score

    @property
    def direction(self) -> str:
        return "rise" if self.crossing.change > 0 else "fall"

    @property
    def size(self) -> str:
        """`£120,000 (8%)`."""
        size, share = self._amount(abs(self.crossing.change)), self.crossing.proportion
        if share > 10:  # A percentage of next to nothing says nothing.
            return size
        return f"{size} ({'under 1%' if share < 0.01 else f'{share:,.0%}'})"

    @property
    def value(self) -> str:
        return self._amount(self.crossing.value)

    @property
    def sentence(self) -> str:
        label = FIGURES[self.crossing.figure].lower()
        return f"A {self.direction} in {label} of {self.size} would move it to band {self.crossing.band}"

    @property
    def note(self) -> str:
        """Why the band moves, where that is not the plain effect of the figure."""
        after, before = self.crossing.score, self.actual
        if after.scorecard != before.scorecard:
            return f"It would move to scorecard {after.scorecard}."
        pairs = zip(before.contributions, after.contributions, strict=True)
        moved = [(old, new) for old, new in pairs if old.contribution != new.contribution]
        for old, new in moved:
            if new.replaced != old.replaced:
                return f"{new.label} would {'then' if new.replaced else 'no longer'} take a stand-in value."
        if any(new.variable.startswith("parent_") for _, new in moved):
            return "Its parent strength would move too."
        return ""

    def _amount(self, value: float) -> str:
        assert self.actual.accounts is not None
        return amount(self.crossing.figure, value, self.actual.accounts.currency)


@dataclass(frozen=True, slots=True)
class HeadroomRow:
    label: str
    stated: str
    weaker: Move | None
    stronger: Move | None


def headroom_rows(found: Iterable[FigureHeadroom], actual: scoring.Score) -> list[HeadroomRow]:
    """The nearest danger first."""
    currency = actual.accounts.currency if actual.accounts else "GBP"
    return [
        HeadroomRow(
            FIGURES[each.figure],
            amount(each.figure, each.stated, currency),
            Move(each.weaker, actual) if each.weaker else None,
            Move(each.stronger, actual) if each.stronger else None,
        )
        for each in sorted(found, key=lambda each: (_distance(each.weaker), _distance(each.stronger)))
    ]


def nearest(moves: Iterable[Move | None]) -> Move | None:
    return min(filter(None, moves), key=lambda move: _distance(move.crossing), default=None)


def _distance(crossing: Crossing | None) -> tuple[float, float]:
    return (crossing.proportion, abs(crossing.change)) if crossing else (math.inf, math.inf)
