"""D&B's scale: a raw score gives a 1-100 Failure Score, and that a risk indicator."""

from bisect import bisect_left
from functools import cache, cached_property
from typing import NamedTuple

from scoring.bureaus.risk_classes import RiskClass, class_of
from scoring.errors import ScoringError
from scoring.facts import DNB_RAW_SCORES
from scoring.rules.rule_files import Rules, load_rules


class RiskIndicator(RiskClass):
    raw: tuple[int, int]


class Slice(Rules):
    raw: tuple[int, int]
    scores: tuple[int, int]
    failure_rate: float


class Override(Rules):
    applies_to: str
    raw: int
    score: int | None = None
    is_cap: bool = False


class Converted(NamedTuple):
    #: None for the raw score that means "not scored".
    score: int | None
    is_approximate: bool = False


class DnbScale(Rules):
    id: str
    points_to_double_odds: int
    average_failure_rate: float
    classes: tuple[RiskIndicator, ...]
    slices: tuple[Slice, ...]
    overrides: tuple[Override, ...]

    @cached_property
    def _points(self) -> list[tuple[int, int]]:
        """Every raw score that D&B prints beside a 1-100 score."""
        ranges: tuple[RiskIndicator | Slice, ...] = (*self.classes, *self.slices)
        ends = {point for each in ranges for point in zip(each.raw, each.scores, strict=True)}
        return sorted(ends | {(each.raw, each.score) for each in self.overrides if each.score})

    @cached_property
    def _table(self) -> dict[int, int | None]:
        return {raw: self.score(raw).score for raw in DNB_RAW_SCORES}

    def score(self, raw: int) -> Converted:
        """Between two published points it follows a straight line, which D&B's own table need not."""
        if raw not in DNB_RAW_SCORES:
            raise ScoringError(f"{raw} is not a raw score from 1000 to 1999.")
        if raw < self._points[0][0]:
            return Converted(None)
        index = bisect_left(self._points, (raw, 0))
        (left, low), (right, high) = self._points[index - 1], self._points[index]
        if raw == right:
            return Converted(high)
        return Converted(
            round(low + (high - low) * (raw - left) / (right - left)), is_approximate=low != high
        )

    def raw_scores(self, score: int) -> tuple[int, int]:
        """The lowest and highest that give a score. Only the ends of a risk indicator are exact."""
        if found := [raw for raw, converted in self._table.items() if converted == score]:
            return found[0], found[-1]
        raise ScoringError(f"{score} is not a score from 1 to 100.")

    def indicator(self, score: int) -> RiskIndicator:
        return class_of(self.classes, score)

    def failure_rates(self, value: int) -> list[float]:
        """In per cent, of the slices that hold a raw or 1-100 score. The second kind can be in two."""
        spans = ((each.raw if value in DNB_RAW_SCORES else each.scores, each) for each in self.slices)
        return sorted({each.failure_rate for (low, high), each in spans if low <= value <= high})

    def override_at(self, value: int) -> Override | None:
        """The rule that gives exactly this raw or 1-100 score, which a business can also simply earn."""
        return next((each for each in self.overrides if value in (each.raw, each.score)), None)

    def odds_multiple(self, raw_before: int, raw_after: int) -> float:
        """What a move does to the odds of failure."""
        return float(2 ** ((raw_before - raw_after) / self.points_to_double_odds))


@cache
def dnb_scale() -> DnbScale:
    return load_rules(DnbScale, "bureaus", "dnb-failure")
