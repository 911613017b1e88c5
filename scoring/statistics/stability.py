"""The population stability index: how far the spread of scores over the levy bands has moved."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from scoring.rules.levy_years import LevyYear
from scoring.statistics.outcomes import Outcome

#: In a smaller book a handful of entities would move the index past its thresholds.
FEWEST_ENTITIES = 100


@dataclass(frozen=True, slots=True)
class Shift:
    band: int
    share_before: float
    share_after: float
    contribution: float


@dataclass(frozen=True, slots=True)
class Stability:
    count_before: int
    count_after: int
    bands: tuple[Shift, ...]

    @property
    def index(self) -> float | None:
        return math.fsum(each.contribution for each in self.bands) if self.bands else None

    @property
    def is_enough(self) -> bool:
        return min(self.count_before, self.count_after) >= FEWEST_ENTITIES


def stability(before: Iterable[Outcome], after: Iterable[Outcome], levy_year: LevyYear) -> Stability:
    first, second = _counts(before, levy_year), _counts(after, levy_year)
    sizes = first.total(), second.total()
    # A band that is empty on one date would be infinite, so it gets half an entity of the larger book.
    least = 0.5 / max(*sizes, 1)
    shifts = []
    for band in sorted(first + second) if all(sizes) else ():
        was, now = first[band] / sizes[0], second[band] / sizes[1]
        shifts.append(Shift(band, was, now, (now - was) * math.log((now or least) / (was or least))))
    return Stability(*sizes, tuple(shifts))


def _counts(outcomes: Iterable[Outcome], levy_year: LevyYear) -> Counter[int]:
    counts = Counter[int]()
    for each in outcomes:
        counts[levy_year.band(each.probability)] += each.count
    return counts
