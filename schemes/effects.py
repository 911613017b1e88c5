"""What a change to the records would do, found by making it and rolling it back."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Generic, NamedTuple, TypeVar

from django.db import transaction
from django.db.models import Max

import scoring
from schemes import progress
from schemes.batches import in_batches
from schemes.live_model import live_model
from schemes.locks import lock_records_for_change
from schemes.models import Change, ChangeSet, PendingRescore
from schemes.month_ends import uk_today
from schemes.selectors import group_heads
from schemes.stored_facts import load_groups

T = TypeVar("T")

_GROUPS_AT_ONCE = 200


class Result(NamedTuple):
    """A current score. Its parts are None where the entity cannot be scored."""

    scorecard: int | None
    probability: float | None
    band: int | None


class ScoreEffect(NamedTuple):
    reference: str
    name: str
    #: None for an entity that the change creates.
    before: Result | None
    after: Result
    #: False where it is concerned only as a member of a group.
    has_own_changes: bool

    @property
    def has_moved(self) -> bool:
        return self.before != self.after


@dataclass(frozen=True, slots=True)
class Effects(Generic[T]):
    #: What the callable returned. Any record in it no longer exists.
    result: T
    changes: list[Change]
    #: Every member of every group that would be rescored, the greatest moves first.
    scores: list[ScoreEffect]

    @property
    def moved(self) -> list[ScoreEffect]:
        return [each for each in self.scores if each.has_moved]


def effects_of(change: Callable[[], T]) -> Effects[T]:
    """Runs a callable that changes records through `schemes.store`, and keeps nothing of what it did.

    No score is stored, so no alert is raised, and whatever was queued to follow the commit is dropped.
    """
    today = uk_today()
    with transaction.atomic():
        lock_records_for_change()
        last = latest_change_set()
        with transaction.atomic():
            result = change()
            changes = list(Change.objects.filter(change_set__gt=last).order_by("pk"))
            pending = PendingRescore.objects.filter(change_set__gt=last)
            heads = set(pending.values_list("entity__group_head", flat=True))
            after = _score(heads, today, "Working out the new scores")
            transaction.set_rollback(True)
        # Worked out afresh, since a stored score may be waiting to catch up with some other change.
        before = _score(group_heads(after), today, "Comparing them with today's scores")
    changed = {each.entity_id for each in changes}
    scores = [
        ScoreEffect(reference, name, before.get(reference, ("", None))[1], new, reference in changed)
        for reference, (name, new) in after.items()
    ]
    return Effects(result, changes, sorted(scores, key=_greatest_first))


def latest_change_set() -> int:
    """A number that rises whenever the records change."""
    return ChangeSet.objects.aggregate(pk=Max("pk"))["pk"] or 0


def _score(heads: set[str], today: date, stage: str) -> dict[str, tuple[str, Result]]:
    model, levy_year = live_model(), scoring.load_levy_year()
    progress.begin(stage, len(heads))
    found = {}
    for batch in in_batches(sorted(heads), _GROUPS_AT_ONCE):
        population = load_groups(batch)
        for score in scoring.score_many(population, population, model, today):
            band = None if score.probability is None else levy_year.band(score.probability)
            name = population[score.reference].name or score.reference
            found[score.reference] = name, Result(score.scorecard, score.probability, band)
        progress.advance(len(batch))
    return found


def _greatest_first(effect: ScoreEffect) -> tuple[int, float, float, str]:
    """Scores that are gained or lost, then those that move, then new entities, then the rest."""
    before, after = effect.before, effect.after
    if before is None or not effect.has_moved:
        return 2 if before is None else 3, 0, -(after.probability or 0), effect.reference
    if before.probability is None or after.probability is None:
        return 0, 0, 0, effect.reference
    bands = abs((after.band or 0) - (before.band or 0))
    return 1, -bands, -abs(after.probability - before.probability), effect.reference
