"""The next piece of an analysis. Nothing here writes, so no lock is held while it works."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Count, Q

from portal.impact.models import SUMMARY, Analysis, CompanyResult, SchemeResult, Stage
from schemes.db.bulk import in_batches
from schemes.models import Employer, Entity, MemberCount, Scheme
from schemes.selectors import latest_change_set
from schemes.selectors.levy_facts import stored_schemes
from schemes.selectors.stored_facts import load_groups
from scoring import levy
from scoring.impact.bills import main_scorecard, pence
from scoring.impact.sides import Reading, ReadingAssessor, median_rates, readings_of
from scoring.impact.summary import CompanyChange, SchemeChange, summarise
from scoring.rules.levy_years import LevyYear

#: A second or two of work, after which the worker's other tasks get their turn. A group is never split.
COMPANIES_AT_ONCE = 300
SCHEMES_AT_ONCE = 200
NOT_SCORED = "The records of one of its companies changed while the analysis ran."


@dataclass(frozen=True, slots=True)
class Slice:
    #: New values for the analysis's fields.
    changes: dict[str, Any]
    companies: list[CompanyResult] = field(default_factory=list)
    schemes: list[SchemeResult] = field(default_factory=list)


def next_slice(analysis: Analysis) -> Slice:
    stages: dict[str, Callable[[Analysis], Slice]] = {
        Stage.WAITING: _begin,
        Stage.COMPANIES: _companies,
        Stage.SCHEMES: _schemes,
        Stage.SUMMING: _sum_up,
    }
    return stages[analysis.stage](analysis)


def _begin(analysis: Analysis) -> Slice:
    change, total = latest_change_set(), Entity.objects.count() + Scheme.objects.count()
    return Slice({"stage": Stage.COMPANIES, "total": total, "first_change": change, "last_change": change})


def _companies(analysis: Analysis) -> Slice:
    waiting = Entity.objects.filter(group_head__gt=analysis.cursor).order_by("group_head_id")
    heads = list(waiting.values_list("group_head", flat=True)[:COMPANIES_AT_ONCE])
    if not heads:
        first, second = analysis.sides
        medians = [
            _medians(analysis, first.year, "band_before"),
            _medians(analysis, second.year, "band_after"),
        ]
        return Slice({"stage": Stage.SCHEMES, "cursor": "", "medians": medians})
    population, (first, second) = load_groups(set(heads)), analysis.sides
    before, after = readings_of(population, first), readings_of(population, second)
    results = [
        CompanyResult(
            analysis=analysis,
            reference=each,
            name=entity.name,
            sic_code=entity.sic_code,
            scorecard=after[each].scorecard or before[each].scorecard,
            mean_before=before[each].mean,
            mean_after=after[each].mean,
            band_before=_band(before[each], first.year),
            band_after=_band(after[each], second.year),
            readings=[before[each], after[each]],
        )
        for each, entity in population.items()
    ]
    return Slice({"cursor": heads[-1], "done": analysis.done + len(results)}, companies=results)


def _band(reading: Reading, year: LevyYear) -> int | None:
    return None if reading.mean is None else year.band_of_mean(reading.mean)


def _medians(analysis: Analysis, year: LevyYear, band: str) -> dict[str, float]:
    of_that_year = MemberCount.objects.filter(levy_year=year.label)
    employers = analysis.companies.filter(
        Q(reference__in=Employer.objects.values("entity")) | Q(reference__in=of_that_year.values("entity"))
    )
    counts = employers.exclude(**{band: None}).values_list("sic_code", band).annotate(Count("pk"))
    return median_rates(counts, year)


def _schemes(analysis: Analysis) -> Slice:
    waiting = Scheme.objects.filter(pk__gt=analysis.cursor).order_by("pk")
    names = dict(waiting.values_list("pk", "name")[:SCHEMES_AT_ONCE])
    if not names:
        return Slice({"stage": Stage.SUMMING, "last_change": latest_change_set()})
    facts = [{x.scheme: x for x in stored_schemes(list(names), side.year.label)} for side in analysis.sides]
    held = _held(analysis, {each for side in facts for scheme in side.values() for each in scheme.references})
    scorecards = {reference: scorecard for reference, scorecard, _ in held}
    first, second = (
        ReadingAssessor(side, {key: Reading(*both[n]) for key, _, both in held}, analysis.medians[n])
        for n, side in enumerate(analysis.sides)
    )
    results, unconfirmed = [], set(analysis.unconfirmed)
    for key, name in names.items():
        result = SchemeResult(analysis=analysis, scheme=key, name=name, needs=NOT_SCORED)
        old, new = (side.get(key) or levy.Scheme(scheme=key) for side in facts)
        if all(each in scorecards for each in (*old.references, *new.references)):
            before, after = first.levy(old), second.levy(new)
            result.scorecard = main_scorecard(new, scorecards)
            result.before, result.after = (
                None if x.total is None else pence(x.total) for x in (before, after)
            )
            result.fixed, result.cap = after.scheme_based_levy or 0, after.cap or 0
            result.at_one = second.at_factor_of_one(new, after)
            result.needs = " ".join(dict.fromkeys([*before.needs, *after.needs]))
            if not result.needs:
                unconfirmed.update(*(x.unconfirmed for x in (before, after) if not x.year.is_zero))
        results.append(result)
    progress = {"cursor": results[-1].scheme, "done": analysis.done + len(results)}
    return Slice(progress | {"unconfirmed": sorted(unconfirmed)}, schemes=results)


def _held(analysis: Analysis, references: Iterable[str]) -> list[tuple[str, int | None, Any]]:
    rows = analysis.companies.values_list("reference", "scorecard", "readings")
    return [row for batch in in_batches(references) for row in rows.filter(reference__in=batch)]


def _sum_up(analysis: Analysis) -> Slice:
    first, second = analysis.sides
    summary = summarise(
        lambda: map(CompanyChange._make, analysis.companies.values_list(*CompanyChange._fields).iterator()),
        map(SchemeChange._make, analysis.schemes.values_list(*SchemeChange._fields).iterator()),
        first.year,
        second.year,
    )
    return Slice({"stage": Stage.FINISHED, "results": SUMMARY.dump_json(summary).decode()})
