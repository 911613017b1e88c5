"""Scores over several dates, worked out again only when something can have changed."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from scoring.counting import fresh_until
from scoring.engine import score_in
from scoring.facts import Entity
from scoring.models import ScoreModel
from scoring.parents import Parents
from scoring.population import Population
from scoring.snapshot import Snapshot
from scoring.working import Score


def score_history(
    population: Population,
    references: Sequence[str],
    model: ScoreModel,
    dates: Sequence[date],
    insolvent_by: date = date.min,
) -> Iterator[tuple[date, Score]]:
    """Group by group, and in order of date within each. An unchanged score is the same object again."""
    groups: dict[str, list[str]] = {}
    for reference in references:
        groups.setdefault(population.ultimate_parent(population[reference]).reference, []).append(reference)
    for head, members in groups.items():
        events = {day for each in population.group(population[head]) for day in _event_dates(each)}
        scores: dict[str, Score] = {}
        last = date.min
        for on in sorted(dates):
            has_news = not scores or any(last < day <= on for day in events)
            due = members if has_news else [each for each in members if _ages(scores[each])]
            snapshot = Snapshot(population, on, insolvent_by)
            parents = Parents(snapshot, model)
            scores |= {each: score_in(snapshot, parents, population[each], model) for each in due}
            yield from ((on, scores[each]) for each in members)
            last = on


def next_change(entity: Entity, score: Score, on: date) -> date | None:
    """The next day on which a fact comes into force, the score ages, or its accounts are overdue."""
    if _ages(score):
        return on + timedelta(days=1)
    overdue = [fresh_until(score.accounts.period_end) + timedelta(days=1)] if score.accounts else []
    outside = (each.scored_on for each in entity.outside_scores)
    return min((day for day in (*_event_dates(entity), *outside, *overdue) if day > on), default=None)


def _event_dates(entity: Entity) -> Iterator[date]:
    yield from (each.filed_on for each in entity.accounts)
    charges = (day for each in entity.charges for day in (each.created_on, each.satisfied_on))
    yield from filter(None, (entity.insolvent_on, *charges, *(each.rated_on for each in entity.ratings)))


def _ages(score: Score) -> bool:
    """Mortgage age is the one figure that time alone moves."""
    parent = score.parent and score.parent.score
    return "mortgage_age" in score.figures or bool(parent and _ages(parent))
