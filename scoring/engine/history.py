"""Scores over several dates, worked out again only when something can have changed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta

from scoring.engine.counting_accounts import fresh_until
from scoring.engine.parent_strength import Parents
from scoring.engine.scores import score_in, score_many
from scoring.engine.snapshot import Snapshot
from scoring.facts import Entity, Source
from scoring.facts.population import Population
from scoring.rules.score_models import ScoreModel
from scoring.rules.working import Score


def score_history(
    population: Population,
    references: Sequence[str],
    model: ScoreModel,
    dates: Sequence[date],
    insolvent_by: date = date.min,
) -> Iterator[tuple[date, Score]]:
    """Family by family, and in order of date within each. An unchanged score is the same object again."""
    families: dict[str, list[str]] = {}
    for reference in references:
        families.setdefault(population.head(reference), []).append(reference)
    for head, members in families.items():
        events = {day for each in population.family(head) for day in _event_dates(each)}
        scores: dict[str, Score] = {}
        last = date.min
        for on in sorted(dates):
            has_news = not scores or any(last < day <= on for day in events)
            if due := members if has_news else [each for each in members if _ages(scores[each])]:
                snapshot = Snapshot(population, model, on, insolvent_by)
                parents = Parents(snapshot)
                scores |= {each: score_in(snapshot, parents, each) for each in due}
            yield from ((on, scores[each]) for each in members)
            last = on


def rests_on_revision(score: Score, on: date) -> bool:
    """Whether accounts behind it, its own or its parent's, were supplied after its date and backdated."""
    parent = score.parent and score.parent.score
    return bool(score.accounts and score.accounts.filed_on > on) or bool(
        parent and rests_on_revision(parent, on)
    )


def before_revisions(population: Population, reference: str, model: ScoreModel, on: date) -> Score:
    """The score as it stood on the day, without the revised accounts that have since been backdated."""

    def as_held(entity: Entity) -> Entity:
        sets = (each for each in entity.accounts if each.filed_on <= on or each.source == Source.CORRECTION)
        return replace(entity, accounts=tuple(sets))

    return next(score_many(Population(map(as_held, population.family(reference))), [reference], model, on))


def next_change(entity: Entity, score: Score, on: date) -> date | None:
    """The next day on which a fact comes into force, the score ages, or its accounts are overdue."""
    if _ages(score):
        return on + timedelta(days=1)
    outside = (each.scored_on for each in entity.outside_scores)
    return min((day for day in (*_event_dates(entity), *outside) if day > on), default=None)


def _event_dates(entity: Entity) -> Iterator[date]:
    yield from (each.filed_on for each in entity.accounts)
    yield from _days_overdue(entity)
    yield from (each.owned_from for each in entity.ownership)
    charges = (day for each in entity.charges for day in (each.created_on, each.satisfied_on))
    yield from filter(None, (entity.insolvent_on, *charges, *(each.rated_on for each in entity.ratings)))


def _days_overdue(entity: Entity) -> Iterator[date]:
    """Each day on which a set grew old with no newer one filed."""
    for each in entity.accounts:
        last = fresh_until(each.period_end)
        newer = (new for new in entity.accounts if new.period_end > each.period_end)
        if not any(new.filed_on <= last and new.source != Source.CORRECTION for new in newer):
            yield last + timedelta(days=1)


def _ages(score: Score) -> bool:
    """Mortgage age is the one figure that time alone moves."""
    parent = score.parent and score.parent.score
    return "mortgage_age" in score.figures or bool(parent and _ages(parent))
