"""How well scores put the entities that failed ahead of those that did not."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import NormalDist

from scoring.statistics.outcomes import Outcome, Sample

_Z_95 = NormalDist().inv_cdf(0.975)


@dataclass(frozen=True, slots=True)
class Estimate:
    value: float
    #: At 95%. There is none with a single insolvency or survivor.
    interval: tuple[float, float] | None


def gini(sample: Sample) -> Estimate | None:
    """The accuracy ratio (D&B appendix 1), with the interval of DeLong, DeLong and Clarke-Pearson (1988)."""
    if not (sample.insolvent and sample.survivors):
        return None
    placed = _placements(sample)
    return _estimate(((placed[each.probability], each) for each in sample.groups), limit=1)


def gini_gain(before: Sequence[Outcome], after: Sequence[Outcome]) -> Estimate | None:
    """The rise in Gini between two scorings of the same entities in the same order: DeLong's paired test."""
    sample = Sample.of(before)
    if not (sample.insolvent and sample.survivors):
        return None
    first, second = _placements(sample), _placements(Sample.of(after))
    pairs = ((first[a.probability], second[b.probability], a) for a, b in zip(before, after, strict=True))
    return _estimate((((new[0] - old[0], new[1] - old[1]), each) for old, new, each in pairs), limit=2)


def gini_by_area(sample: Sample) -> float | None:
    """Twice the area between the curve and the diagonal, as the 2014 consultation's 4.1.6 has it.

    It is not divided by the perfect model's, whose area is half the share that survived.
    """
    ratio = gini(sample)
    return None if ratio is None else ratio.value * sample.survivors / sample.count


def kolmogorov_smirnov(sample: Sample) -> float | None:
    """The widest gap between the shares of insolvencies and of survivors at or above any one score."""
    if not (sample.insolvent and sample.survivors):
        return None
    failed = survived = 0
    widest = 0.0
    for each in sample.groups:
        failed, survived = failed + each.insolvent, survived + each.survivors
        widest = max(widest, abs(failed / sample.insolvent - survived / sample.survivors))
    return widest


def curve(sample: Sample) -> list[tuple[float, float]]:
    """The share of entities, riskiest first, against the share of insolvencies among them."""
    if not sample.insolvent:
        return []
    count = failed = 0
    points = [(0.0, 0.0)]
    for each in sample.groups:
        count, failed = count + each.count, failed + each.insolvent
        points.append((count / sample.count, failed / sample.insolvent))
    return points


def _placements(sample: Sample) -> dict[float, tuple[float, float]]:
    """For a failure and for a survivor at each score: the share of its pairs in order, less those reversed.

    The mean of either is the Gini. A tied pair counts as neither.
    """
    placed = {}
    failed = survived = 0
    for each in sample.groups:
        placed[each.probability] = (
            (sample.survivors - 2 * survived - each.survivors) / sample.survivors,
            (2 * failed + each.insolvent - sample.insolvent) / sample.insolvent,
        )
        failed, survived = failed + each.insolvent, survived + each.survivors
    return placed


def _estimate(placed: Iterable[tuple[tuple[float, float], Outcome]], limit: float) -> Estimate:
    rows = list(placed)
    sides = (
        [(values[0], each.insolvent) for values, each in rows],
        [(values[1], each.survivors) for values, each in rows],
    )
    sizes = [sum(weight for _, weight in side) for side in sides]
    mean = math.fsum(value * weight for value, weight in sides[0]) / sizes[0]
    if min(sizes) < 2:
        return Estimate(mean, None)
    variance = sum(
        math.fsum(weight * (value - mean) ** 2 for value, weight in side) / (size - 1) / size
        for side, size in zip(sides, sizes, strict=True)
    )
    margin = _Z_95 * math.sqrt(variance)
    return Estimate(mean, (max(mean - margin, -limit), min(mean + margin, limit)))
