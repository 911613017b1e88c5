"""Whether there were as many insolvencies as the scores predicted."""

import math
from typing import Literal

from scoring.statistics.outcomes import Sample

Finding = Literal["more", "fewer", "as predicted"]

#: Two-sided. Stricter than the usual 5%, as ten bands are tested at once and insolvencies come in waves.
SIGNIFICANCE = 0.01


def finding(sample: Sample) -> Finding:
    """By an exact binomial test at the mean score, which is cautious where the scores differ."""
    if binomial_tail(sample.insolvent, sample.count, sample.predicted / sample.count) >= SIGNIFICANCE / 2:
        return "as predicted"
    return "more" if sample.insolvent > sample.predicted else "fewer"


def binomial_tail(events: int, trials: int, chance: float) -> float:
    """The probability of a result at least this far from the mean, on the same side of it."""
    if not 0 < chance < 1:
        return float(events == round(trials * chance))
    if events < trials * chance:
        events, chance = trials - events, 1 - chance
        if chance == 1:  # The chance was too small to survive the subtraction.
            return 1.0
    ways = math.lgamma(trials + 1) - math.lgamma(events + 1) - math.lgamma(trials - events + 1)
    term = math.exp(ways + events * math.log(chance) + (trials - events) * math.log1p(-chance))
    total = 0.0
    while term > total * 1e-12:
        total += term
        term *= (trials - events) / (events + 1) * chance / (1 - chance)
        events += 1
    return min(total, 1.0)
