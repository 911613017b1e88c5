"""Stored month-end scores, with the insolvencies that followed them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet
from pydantic import TypeAdapter

from schemes.db.bulk import SIZE, in_batches
from schemes.models import Entity, MonthEnd, Score
from schemes.selectors.stored_facts import load_groups
from scoring import Population
from scoring.statistics.outcomes import Outcome, Reading, failed_within_a_year


@dataclass(frozen=True, slots=True)
class Cohort:
    """The entities that were solvent at a month end."""

    on: date
    outcomes: Sequence[Outcome]
    models: Sequence[str]
    #: Those that had no score, and so are left out, and how many of them failed.
    unscored: int
    unscored_insolvent: int


@dataclass(frozen=True, slots=True)
class _Term:
    variable: str
    raw: float | None
    replaced: bool
    band: str | None


@dataclass(frozen=True, slots=True)
class _Terms:
    """The little that is needed of a working, which is much quicker to read than all of it."""

    contributions: tuple[_Term, ...] = ()


_TERMS = TypeAdapter(_Terms)


def month_ends() -> list[date]:
    return list(MonthEnd.objects.order_by("on").values_list("on", flat=True))


def cohort(on: date, scorecard: int | None = None) -> Cohort:
    """With every variable's reading, in one query. No two entities share a working, so each is read once."""
    rows = _solvent(on, scorecard).values_list(
        "probability", "scorecard", "model", "entity__insolvent_on", "working__body"
    )
    outcomes, models, unscored = [], set(), []
    for probability, number, model, insolvent_on, body in rows.iterator(SIZE):
        failed = int(failed_within_a_year(on, insolvent_on))
        if probability is None:
            unscored.append(failed)
        else:
            models.add(model)
            outcomes.append(Outcome(probability, failed, scorecard=number, readings=_readings(body)))
    return Cohort(on, outcomes, sorted(models), len(unscored), sum(unscored))


def scores_on(on: date, scorecard: int | None = None) -> list[Outcome]:
    """A cohort's scores alone, with nothing about what followed."""
    rows = _solvent(on, scorecard).values_list("probability", "scorecard")
    return [Outcome(p, 0, scorecard=number) for p, number in rows if p is not None]


def stored_book() -> Iterator[Population]:
    """Everything that is stored, some whole groups at a time."""
    heads = Entity.objects.order_by("group_head_id").values_list("group_head", flat=True).distinct()
    return map(load_groups, in_batches(list(heads)))


def _solvent(on: date, scorecard: int | None) -> QuerySet[Score]:
    scores = Score.objects.month_ends().filter(on=on).exclude(entity__insolvent_on__lte=on)
    return scores.filter(scorecard=scorecard) if scorecard else scores


def _readings(body: str) -> dict[str, Reading]:
    return {
        term.variable: Reading(None) if term.replaced else Reading(term.raw, term.band)
        for term in _TERMS.validate_json(body).contributions
    }
