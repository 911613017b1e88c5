"""Reads an outside score, which has no meaning until its provider is known."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from schemes.intake.tables.numbers import NumberStyle, read_amount
from schemes.intake.tables.sheets import quoted
from schemes.intake.tables.units import PER_CENT, plain
from scoring.bureaus.creditsafe import creditsafe_scale
from scoring.errors import FactError
from scoring.facts import OUTSIDE_SCALES, Provider

#: Few scores are this high, but any percentage to two decimal places is, once its sign is left off.
_RARE_PROBABILITY = 0.01
_WRITTEN = re.compile(
    r"(?P<number>[-+]?[0-9.,][0-9.,' ]*?(?:e[-+]?[0-9]+)?)"
    r" ?(?:(?P<percent>%|per ?cent)|(?P<rank>(?:/|out of) ?100))?"
)
_NOT_A_SCORE = {
    Provider.PPF: "A levy band is not enough.",
    Provider.DNB_FAILURE: "A risk indicator or a D&B Rating is not enough.",
    Provider.CREDITSAFE: "A band is not enough. A probability of default must be written like 0.25%.",
}


@dataclass(frozen=True, slots=True)
class Written:
    text: str
    #: None where it is not a number. A percentage has been divided by 100.
    number: float | None = None
    is_percent: bool = False
    is_out_of_100: bool = False


def read_score(cell: object, style: NumberStyle) -> Written:
    text = str(cell)
    if not (match := _WRITTEN.fullmatch(plain(text))):
        return Written(text)
    is_percent = bool(match["percent"]) or style.exponent == PER_CENT
    style = replace(style, exponent=PER_CENT if is_percent else 0)
    number, _ = read_amount(match["number"] if isinstance(cell, str) else cell, style)
    return Written(text, number, is_percent, bool(match["rank"]))


def on_its_scale(provider: Provider, written: Written) -> float:
    """The number to store. The fact checks its range. Raises FactError."""
    number = written.number
    if provider == Provider.PPF:
        fits = not written.is_out_of_100
    elif provider == Provider.CREDITSAFE and written.is_percent and number is not None and 0 < number < 1:
        if round(number * 100, 9).is_integer():
            message = (
                f"{quoted(written.text)} could be a score or a probability of default. "
                "Give Creditsafe's score from 1 to 100, with no % sign."
            )
            raise FactError("value", message)
        return float(creditsafe_scale().score(number))
    else:
        fits = not written.is_percent and 1 <= (number or 0) <= (100 if written.is_out_of_100 else 1e15)
    if number is None or not fits:
        problem = f"{quoted(written.text)} is not on this provider's scale."
        raise FactError("value", f"{problem} {OUTSIDE_SCALES[provider]} {_NOT_A_SCORE[provider]}")
    return number


def doubt(read: Mapping[str, Any]) -> str:
    """For a value that is on its scale, but is more often something else."""
    provider, written = read["provider"], read["value"]
    if written.is_percent or written.is_out_of_100:
        return ""
    if provider == Provider.PPF and written.number >= _RARE_PROBABILITY:
        return (
            "A PPF score with no % sign is a probability, so 0.02 is 2%, 0.25 is 25% and 1 is 100%, "
            "not band 1. Few scores are as high as this one. Write it with a % sign to leave no doubt."
        )
    if provider == Provider.DNB_FAILURE and written.number <= 4:
        return (
            "A D&B value from 1 to 4 is a Failure Score, among the weakest, and not a risk indicator. "
            "Write it like 2/100 to leave no doubt."
        )
    return ""
