"""Scores, and what happened in the 12 months after them."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property

#: With fewer insolvencies than this, or fewer survivors, a Gini's interval is too rough to go by.
FEWEST = 20


@dataclass(frozen=True, slots=True)
class Reading:
    """One variable of one entity. It is unknown if it has neither a value nor a band."""

    value: float | None
    #: The scorecard's band, where it has bands.
    band: str | None = None


@dataclass(frozen=True, slots=True)
class Outcome:
    """`count` entities with one score, of which `insolvent` failed."""

    probability: float
    insolvent: int
    count: int = 1
    scorecard: int | None = None
    readings: Mapping[str, Reading] = field(default_factory=dict)

    @property
    def survivors(self) -> int:
        return self.count - self.insolvent


@dataclass(frozen=True)
class Sample:
    """Outcomes with equal probabilities taken as one group, riskiest first."""

    groups: tuple[Outcome, ...]

    @classmethod
    def of(cls, outcomes: Iterable[Outcome]) -> "Sample":
        counts, failed = Counter[float](), Counter[float]()
        for each in outcomes:
            counts[each.probability] += each.count
            failed[each.probability] += each.insolvent
        return cls(tuple(Outcome(p, failed[p], counts[p]) for p in sorted(counts, reverse=True) if counts[p]))

    @cached_property
    def count(self) -> int:
        return sum(each.count for each in self.groups)

    @cached_property
    def insolvent(self) -> int:
        return sum(each.insolvent for each in self.groups)

    @cached_property
    def predicted(self) -> float:
        """The number of insolvencies that the scores led us to expect."""
        return sum(each.probability * each.count for each in self.groups)

    @property
    def survivors(self) -> int:
        return self.count - self.insolvent

    @property
    def is_enough(self) -> bool:
        return min(self.insolvent, self.survivors) >= FEWEST


def years_after(on: date, years: int = 1) -> date:
    """The same day in another year. A month end stays one, so that successive years leave no gap."""
    if on.month == 2 and (on + timedelta(days=1)).month == 3:
        return date(on.year + years, 3, 1) - timedelta(days=1)
    return on.replace(year=on.year + years)


def is_complete(on: date, today: date) -> bool:
    """Whether the last day of the 12 months after a date is over."""
    return years_after(on) < today


def failed_within_a_year(on: date, insolvent_on: date | None) -> bool:
    return insolvent_on is not None and on < insolvent_on <= years_after(on)
