"""A comparison's results, for the whole book and for each scorecard."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from scoring.impact.bills import Bills
from scoring.impact.migration import Migration, tenths_of
from scoring.impact.neutral import Charge, Neutral, neutral_factor
from scoring.rules.levy_years import LevyYear

NO_SCORECARD = 0


class CompanyChange(NamedTuple):
    scorecard: int | None
    mean_before: float | None
    mean_after: float | None
    band_before: int | None
    band_after: int | None


class SchemeChange(NamedTuple):
    scorecard: int | None
    #: In pence.
    before: int | None
    after: int | None
    #: The second side's `Charge`.
    fixed: float
    at_one: float
    cap: float


@dataclass(slots=True)
class Part:
    migration: Migration
    bills: Bills = field(default_factory=Bills)


@dataclass(frozen=True, slots=True)
class Summary:
    whole: Part
    by_scorecard: dict[int, Part]
    neutral: Neutral


def summarise(
    companies: Callable[[], Iterable[CompanyChange]],
    schemes: Iterable[SchemeChange],
    before: LevyYear,
    after: LevyYear,
) -> Summary:
    """`companies` is read twice, and never held."""

    def empty() -> Part:
        return Part(Migration.empty(len(before.bands), len(after.bands)))

    whole, parts = empty(), defaultdict[int, Part](empty)
    rank_before, rank_after = _rankings(companies(), before, after)
    for company in companies():
        tenths = None
        if company.mean_before is not None and company.mean_after is not None:
            tenths = rank_before[company.mean_before], rank_after[company.mean_after]
        for part in (whole, parts[company.scorecard or NO_SCORECARD]):
            part.migration.add(company.band_before, company.band_after, tenths)
    charges = []
    for scheme in schemes:
        for part in (whole, parts[scheme.scorecard or NO_SCORECARD]):
            part.bills.add(scheme.before, scheme.after)
        if scheme.before is not None and scheme.after is not None:
            charges.append(Charge(scheme.fixed, scheme.at_one, scheme.cap))
    return Summary(whole, dict(parts), neutral_factor(whole.bills.before / 100, charges, after))


def _rankings(
    companies: Iterable[CompanyChange], before: LevyYear, after: LevyYear
) -> tuple[dict[float, int], dict[float, int]]:
    """Strongest first, which for Failure Scores is highest first."""
    first, second = Counter[float](), Counter[float]()
    for each in companies:
        if each.mean_before is not None and each.mean_after is not None:
            first[each.mean_before] += 1
            second[each.mean_after] += 1
    return (
        tenths_of(first, highest_first=before.basis == "failure_score"),
        tenths_of(second, highest_first=after.basis == "failure_score"),
    )
