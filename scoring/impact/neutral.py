"""The scaling factor at which the second side raises what the first does (2014 consultation 6.3.1)."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import fsum
from typing import NamedTuple

from scoring.rules.levy_years import LevyYear
from scoring.wording import pounds

_HALF_A_PENNY = 0.005


class Charge(NamedTuple):
    """In pounds. A scheme pays `fixed` + the lesser of `cap` and `at_one` x the scaling factor."""

    fixed: float
    at_one: float
    cap: float


@dataclass(frozen=True, slots=True)
class Neutral:
    factor: float | None = None
    #: How many schemes are held to the cap at that factor.
    capped: int = 0
    #: Why there is no factor.
    reason: str = ""


def neutral_factor(target: float, charges: Sequence[Charge], year: LevyYear) -> Neutral:
    """The total is a straight line that flattens as each scheme meets its cap, so it is solved exactly."""
    if not charges:
        return Neutral(reason="No scheme's levy could be worked out on both sides.")
    if year.is_zero:
        return Neutral(reason=f"{year.name} has no levy, so there is nothing to scale.")
    fixed = fsum(each.fixed for each in charges)
    if fixed > target + _HALF_A_PENNY:
        return Neutral(
            reason=f"The scheme-based levy alone comes to {pounds(fixed)}, "
            f"which is more than the {pounds(target)} to be raised."
        )
    rising = sorted((x for x in charges if x.at_one > 0 and x.cap > 0), key=lambda x: x.cap / x.at_one)
    if not rising:
        return Neutral(reason="No scheme pays a risk-based levy, so the factor makes no difference.")
    left, slope = max(target - fixed, 0), fsum(each.at_one for each in rising)
    for capped, each in enumerate(rising):
        slope = max(slope, each.at_one)  # Subtraction can leave it a rounding error short.
        if left <= slope * each.cap / each.at_one + _HALF_A_PENNY:
            return Neutral(left / slope, capped)
        left, slope = left - each.cap, slope - each.at_one
    most = fixed + fsum(each.cap for each in rising)
    return Neutral(
        reason=f"With every scheme at its cap the levy comes to {pounds(most)}, "
        f"which is less than the {pounds(target)} to be raised."
    )
