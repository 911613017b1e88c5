"""Each variable's fill rate and weights of evidence (D&B scorecards 1.1 and 1.3)."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from scoring.explanation.plain_words import quantity
from scoring.rules.variables import VARIABLES
from scoring.statistics.outcomes import Outcome
from scoring.statistics.slices import quantiles_of

UNKNOWN = "Unknown"
_PARTS = 5


@dataclass(frozen=True, slots=True)
class BandEvidence:
    band: str
    count: int
    insolvent: int
    weight: float | None


@dataclass(frozen=True, slots=True)
class VariableEvidence:
    variable: str
    count: int
    insolvent: int
    fill_rate: float
    information_value: float | None
    bands: tuple[BandEvidence, ...]


def weight_of_evidence(survivors: int, insolvent: int, all_survivors: int, all_insolvent: int) -> float:
    """The log of a band's share of survivors over its share of insolvencies, so positive is safer.

    A band that lacks either would be infinite. It gets half an insolvency, and survivors in proportion, so
    that a small band with no failures says little.
    """
    odds = all_survivors / all_insolvent
    extra = 0.0 if survivors and insolvent else 0.5
    return math.log((survivors + extra * odds) / (insolvent + extra) / odds)


def by_variable(outcomes: Sequence[Outcome]) -> list[VariableEvidence]:
    """Each variable is judged on the entities whose scorecard uses it."""
    users: defaultdict[str, list[Outcome]] = defaultdict(list)
    for each in outcomes:
        for variable in each.readings if each.count else ():
            users[variable].append(each)
    return [_evidence(variable, users[variable]) for variable in VARIABLES if variable in users]


def _evidence(variable: str, outcomes: list[Outcome]) -> VariableEvidence:
    count, failed = _totals(outcomes)
    survived = count - failed
    bands, information = [], 0.0
    for label, members in _bands(variable, outcomes):
        size, bad = _totals(members)
        weight = weight_of_evidence(size - bad, bad, survived, failed) if failed and survived else None
        if weight is not None:
            information += ((size - bad) / survived - bad / failed) * weight
        bands.append(BandEvidence(label, size, bad, weight))
    fill_rate = sum(each.count for each in bands if each.band != UNKNOWN) / count
    value = information if failed and survived else None
    return VariableEvidence(variable, count, failed, fill_rate, value, tuple(bands))


def _bands(variable: str, outcomes: list[Outcome]) -> list[tuple[str, list[Outcome]]]:
    """The scorecard's own bands where there is one scorecard and it has some, and otherwise fifths."""
    by_value: defaultdict[float, list[Outcome]] = defaultdict(list)
    apart: defaultdict[str, list[Outcome]] = defaultdict(list)
    for each in outcomes:
        reading = each.readings[variable]
        (apart[reading.band or UNKNOWN] if reading.value is None else by_value[reading.value]).append(each)
    values = sorted(by_value)
    own = [by_value[value][0].readings[variable].band for value in values]
    is_banded = all(own) and len({each.scorecard for each in outcomes}) == 1
    keys = own if is_banded else quantiles_of([_totals(by_value[value])[0] for value in values], _PARTS)
    parts: defaultdict[object, list[float]] = defaultdict(list)
    for key, value in zip(keys, values, strict=True):
        parts[key].append(value)
    known = [
        (_range(variable, part), [each for value in part for each in by_value[value]])
        for part in parts.values()
    ]
    return [*known, *sorted(apart.items(), key=lambda item: item[0])]


def _range(variable: str, values: list[float]) -> str:
    ends = (quantity(value, VARIABLES[variable].unit) for value in (values[0], values[-1]))
    return " to ".join(dict.fromkeys(ends))


def _totals(outcomes: list[Outcome]) -> tuple[int, int]:
    return sum(each.count for each in outcomes), sum(each.insolvent for each in outcomes)
