"""Scores and figures as a trustee would say them."""

import math
from typing import Protocol

from scoring.rules.score_models import SPECIAL_CATEGORY
from scoring.rules.variables import VARIABLES, Unit
from scoring.rules.working import Contribution
from scoring.wording import Money, pounds

#: Our own words for the levy bands; the PPF gave them none. Each runs up to the band that is its key.
_RISK_LEVELS = {3: "low", 6: "moderate", 8: "raised", 10: "high"}
_LONGEST_ODDS = 100_000


def risk_level(band: int) -> str:
    return next(level for last, level in _RISK_LEVELS.items() if band <= last)


def tone(band: int, cautions: object) -> str:
    """Its risk level, or `doubtful` where that would reassure and there are cautions."""
    level = risk_level(band)
    return "doubtful" if cautions and level in ("low", "moderate") else level


def odds(probability: float) -> str:
    """`1 in 250`, to two significant figures: the method cannot tell 1 in 250 from 1 in 253."""
    if probability < 1 / _LONGEST_ODDS:
        return f"under 1 in {_LONGEST_ODDS:,}"
    if probability >= 0.95:
        return "over 9 in 10"
    if probability > 0.15:
        tenths = round(probability * 10)
        return {2: "1 in 5", 5: "1 in 2"}.get(tenths, f"{tenths} in 10")
    value = round(1 / probability)
    return f"1 in {round(value, 2 - len(str(value))):,}"


def about(probability: float) -> str:
    """`about 1 in 250`."""
    words = odds(probability)
    return f"about {words}" if words[0].isdigit() else words


def chance(probability: float) -> str:
    """`about a 1 in 250 chance of insolvency within a year`."""
    qualifier, _, rest = about(probability).partition(" ")
    return f"{qualifier} {'an' if rest.startswith('8') else 'a'} {rest} chance of insolvency within a year"


def percent(probability: float, scorecard: int | None = SPECIAL_CATEGORY) -> str:
    """With enough decimals to tell the strongest bands apart.

    Give the scorecard of a score. Only special category has no risk: any other's 0 is too small for a float.
    """
    if probability == 1 or (probability == 0 and scorecard == SPECIAL_CATEGORY):
        return f"{probability:.0%}"
    if probability < 0.000_001:
        return "<0.0001%"
    if probability > 0.9999:
        return ">99.99%"
    return f"{probability:.{2 if probability >= 0.1 else 3 if probability >= 0.000_1 else 4}%}"


class Scored(Protocol):
    """A working, or a stored summary of one."""

    @property
    def probability(self) -> float | None: ...
    @property
    def scorecard(self) -> int | None: ...
    @property
    def is_in_doubt(self) -> bool: ...


def score_shown(score: Scored) -> str:
    if score.probability is None:
        return "none"
    return "not given" if score.is_in_doubt else percent(score.probability, score.scorecard)


def score_move(before: Scored, after: Scored) -> str:
    """As `move`, but it gives no probability that is in doubt."""
    if after.is_in_doubt:
        return "No chance of insolvency is given, because it may be on the wrong scorecard."
    return move(None if before.is_in_doubt else before.probability, after.probability)


def effect(points: float, if_tiny: str = "No difference") -> str:
    """What adding `points` to a scorecard's total does to a small risk."""
    if abs(points) < 0.01:
        return if_tiny
    if points > math.log(100):
        return "Over 100 times the risk"
    if points < -math.log(100):
        return "Over 99% less risk"
    factor = math.exp(points)
    if factor >= 2:
        return f"{factor:.{1 if factor < 10 else 0}f} times the risk"
    return f"{abs(factor - 1):.0%} {'more' if factor > 1 else 'less'} risk"


def quantity(value: float, unit: Unit, money: Money = pounds) -> str:
    match unit:
        case Unit.POUNDS | Unit.THOUSANDS | Unit.MILLIONS:
            return money(value)
        case Unit.PERCENT:
            return f"{value:,.1f}%"
        case Unit.GROWTH:
            return f"{value:,.1%}"
        case Unit.RATIO:
            return f"{value:,.3f}" if abs(value) < 0.1 else f"{value:,.2f}"
        case Unit.DAYS | Unit.YEARS:
            return f"{value:,.1f} {unit}"
        case Unit.SCORE:
            return f"{value:.0f} out of 100"
        case Unit.PROBABILITY:
            return percent(value)


def measured(term: Contribution, money: Money = pounds) -> str:
    """A variable's value, before any transformation."""
    if term.band == "None":
        return "no charges that count"
    return "unknown" if term.raw is None else quantity(term.raw, VARIABLES[term.variable].unit, money)


def move(before: float | None, after: float | None) -> str:
    """A sentence that says what a score did."""
    if after is None:
        return "It has no score."
    subject = "Its chance of insolvency within a year"
    if before is None or before == after:
        return f"{subject} is {'now' if before is None else 'unchanged, at'} {_both_ways(after)}."
    direction = "rose" if after > before else "fell"
    if percent(before, None) == percent(after, None):
        return f"{subject} {direction} very slightly, and is still {_both_ways(after)}."
    return f"{subject} {direction} from {_both_ways(before)} to {_both_ways(after)}."


def _both_ways(probability: float) -> str:
    return percent(1) if probability == 1 else f"{percent(probability, None)} ({about(probability)})"
