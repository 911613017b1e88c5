"""The bands of a banded variable, written as the sources print them: `<2`, `2 to 6`, `>10` or `0`."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from scoring.rules.expressions import Expression, apply

_NUMBER = r"(-?\d+(?:\.\d+)?)"


@dataclass(frozen=True, slots=True)
class Span:
    low: float
    high: float
    #: A value on a shared edge is in the upper band, unless that band begins above it.
    includes_low: bool = True

    def is_reached_by(self, value: Expression) -> Expression:
        # A ratio that is exactly on an edge can miss it by a rounding error of binary arithmetic.
        settled = apply("ROUND", value, 11)
        return settled >= self.low if self.includes_low else settled > self.low


def parse_spans(labels: Sequence[str]) -> list[Span]:
    spans: list[Span] = []
    for label in labels:
        if match := re.fullmatch(f"<{_NUMBER}", label):
            spans.append(Span(-math.inf, float(match[1])))
        elif match := re.fullmatch(f">{_NUMBER}", label):
            spans.append(Span(float(match[1]), math.inf, includes_low=False))
        elif match := re.fullmatch(f"{_NUMBER}(?: to {_NUMBER})?", label):
            follows_a_point = bool(spans) and spans[-1].low == spans[-1].high
            spans.append(Span(float(match[1]), float(match[2] or match[1]), includes_low=not follows_a_point))
        else:
            raise ValueError(f"band {label!r} is not written like '<2', '2 to 6', '>10' or '0'")
        if spans[-1].high < spans[-1].low:
            raise ValueError(f"band {label!r} ends before it begins")
    for (lower, upper), label in zip(pairwise(spans), labels[1:], strict=True):
        if lower.high != upper.low:
            raise ValueError(f"band {label!r} does not begin where the one before it ends")
    if spans and spans[-1].high != math.inf:
        raise ValueError("the last band must be open, like '>10'")
    return spans
