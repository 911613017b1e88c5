"""The terms that a refit may choose from, each with its values in the development sample."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from scoring.recalibration.expected_signs import DIRECTIONS, SAFER
from scoring.recalibration.observations import Observation
from scoring.rules.bands import parse_spans
from scoring.rules.scorecards import NO_MORTGAGE, Band, Term
from scoring.rules.variables import VARIABLES
from scoring.statistics.evidence import weight_of_evidence

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

#: A band needs this many insolvencies, or enough entities to expect that many at the average rate.
FEWEST_IN_A_BAND = 5
_STARTING_BANDS = 10


@dataclass(frozen=True, slots=True)
class Predictor:
    #: Complete but for its coefficient.
    term: Term
    values: Floats
    #: The sign that its coefficient must have, or 0 for either.
    sign: int
    #: How many numbers the outcomes were used to choose, which its test of significance must allow for.
    freedom: int = 1


def column(term: Term, observations: Sequence[Observation]) -> Floats:
    """What the coefficient multiplies: `Term.work_out` without the working, and so much quicker."""
    values = (_value(term, each) for each in observations)
    return np.array([term.when_unknown if value is None else value for value in values], dtype=float)


def as_it_stands(term: Term, observations: Sequence[Observation]) -> Predictor:
    # A band's constant already says which way the risk goes, so the coefficient must not turn it round.
    sign = int(math.copysign(1, term.coefficient)) if term.bands else DIRECTIONS[term.variable]
    return Predictor(term, column(term, observations), sign)


def banded(variable: str, present: Term | None, observations: Sequence[Observation]) -> Predictor | str:
    """The variable in weight-of-evidence bands, or the reason why it has none."""
    plain = Term(
        variable=variable,
        unit=present.unit if present and present.bands else VARIABLES[variable].unit,
        source="",
        zero_is_unknown=bool(present and present.zero_is_unknown),
        replacement=0,
        no_mortgage=0 if variable == "mortgage_age" else None,
    )
    values = np.array([_value(plain, each) for each in observations], dtype=float)
    failed = np.array([each.insolvent for each in observations])
    uncharged = np.array([variable == "mortgage_age" and NO_MORTGAGE in o.figures for o in observations])
    unknown = np.isnan(values)
    known = ~unknown & ~uncharged
    if not _is_large_enough(~unknown, failed):
        return "too seldom known"

    edges = _starting_edges(values[known], present)
    while edges and (edge := _needless_edge(edges, values, known, failed, DIRECTIONS[variable])) is not None:
        del edges[edge]
    if not edges and not _is_large_enough(uncharged, failed):
        return "no trend that makes business sense"

    # A model file has no way to write a single band, so there two share one weight.
    members = _members(edges, values, known) if edges else [known, known]
    weights = [_weight(each, failed) for each in members]
    # With too little to go on, an entity gets the weight of the average one.
    apart = [
        _weight(each, failed) if _is_large_enough(each, failed) else 0.0 for each in (unknown, uncharged)
    ]
    labels = _labels(edges or [0.0])
    update = {
        "bands": [Band(band=label, constant=weight) for label, weight in zip(labels, weights, strict=True)],
        "replacement": apart[0],
        "no_mortgage": apart[1] if variable == "mortgage_age" else None,
    }
    weighted = np.select([*members, unknown, uncharged], [*weights, *apart])
    freedom = max(len(edges) + sum(map(bool, apart)), 1)
    return Predictor(Term.model_validate(plain.model_dump() | update), weighted, SAFER, freedom)


def _value(term: Term, observation: Observation) -> float | None:
    return term.transformed.evaluate({**observation.figures, "raw": term.raw.evaluate(observation.figures)})


def _starting_edges(values: Floats, present: Term | None) -> list[float]:
    if present and present.bands:
        return sorted({span.low for span in present.spans[1:]})
    if not values.size:
        return []
    cuts = np.quantile(values, np.arange(1, _STARTING_BANDS) / _STARTING_BANDS)
    return sorted({float(f"{cut:.3g}") + 0.0 for cut in cuts})


def _needless_edge(edges: list[float], values: Floats, known: Flags, failed: Flags, way: int) -> int | None:
    """An edge beside a band that is too small, or else the one where the risk goes furthest the wrong way."""
    members = _members(edges, values, known)
    sizes = [int(each.sum()) for each in members]
    if small := [index for index, each in enumerate(members) if not _is_large_enough(each, failed)]:
        band = min(small, key=sizes.__getitem__)
        beside = (edge for edge in (band - 1, band) if 0 <= edge < len(edges))
        return min(beside, key=lambda edge: sizes[edge] + sizes[edge + 1])
    rises = np.diff([failed[each].mean() for each in members]) * way
    return int(rises.argmin()) if way and rises.min() <= 0 else None


def _members(edges: list[float], values: Floats, known: Flags) -> list[Flags]:
    """Who is in each band, with a value on an edge going where scoring will put it."""
    settled = values.round(11)
    spans = parse_spans(_labels(edges))
    index = sum(settled >= span.low if span.includes_low else settled > span.low for span in spans[1:])
    return [known & (index == position) for position in range(len(spans))]


def _labels(edges: list[float]) -> list[str]:
    written = [f"{Decimal(str(edge)).normalize():f}" for edge in edges]
    return [f"<{written[0]}", *(f"{low} to {high}" for low, high in pairwise(written)), f">{written[-1]}"]


def _is_large_enough(members: Flags, failed: Flags) -> bool:
    return bool(max(failed[members].sum(), members.sum() * failed.mean()) >= FEWEST_IN_A_BAND)


def _weight(members: Flags, failed: Flags) -> float:
    bad, all_bad = int(failed[members].sum()), int(failed.sum())
    return round(weight_of_evidence(int(members.sum()) - bad, bad, failed.size - all_bad, all_bad), 6)
