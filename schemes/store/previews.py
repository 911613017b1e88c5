"""What a change to the records would do to scores and levies, found by making it and rolling it back."""

import hashlib
import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Generic, NamedTuple, TypeVar

from django.db import transaction

import scoring
from schemes import progress
from schemes.db.bulk import in_batches
from schemes.db.locks import lock_records_for_change
from schemes.db.lookups import Among
from schemes.models import Change, Entity, MonthEnd, PendingRescore
from schemes.month_ends import uk_today
from schemes.selectors import group_heads, latest_change_set
from schemes.selectors.stored_facts import live_model, load_groups
from schemes.store.levy_previews import LevyEffect, Scope, levy_scope, levy_terms, moved_levies
from scoring.engine.history import score_history
from scoring.rules.levy_years import LevyYear, band_of
from scoring.wording import day

T = TypeVar("T")

_GROUPS_AT_ONCE = 200
#: Today's score is worked out for every company. The rest costs many times as much, so it has limits.
MOST_HISTORIES = 500


class Result(NamedTuple):
    """A current score. Its numbers are None where the entity cannot be scored."""

    scorecard: int | None
    probability: float | None
    band: int | None
    cautions: Sequence[str] = ()
    #: Its scorecard is, so no probability may be shown.
    is_in_doubt: bool = False


class Past(NamedTuple):
    """How many month ends would move."""

    restated: int = 0
    #: Of those, how many into another band.
    rebanded: int = 0
    #: They have no score now.
    filled: int = 0
    span: str = ""


class ScoreEffect(NamedTuple):
    reference: str
    name: str
    #: None for an entity that the change creates.
    before: Result | None
    after: Result
    #: False where it is concerned only as a member of a group.
    has_own_changes: bool
    #: None where it was not worked out.
    past: Past | None
    #: The names of those that it stands behind, if the caller has added them.
    schemes: Sequence[str] = ()

    @property
    def has_moved(self) -> bool:
        return self.before != self.after or bool(self.past and self.past.span)

    @property
    def cautions_gained(self) -> list[str]:
        return [each for each in self.after.cautions if not self.before or each not in self.before.cautions]

    @property
    def cautions_lost(self) -> list[str]:
        return (
            [each for each in self.before.cautions if each not in self.after.cautions] if self.before else []
        )


@dataclass(frozen=True, slots=True)
class Effects(Generic[T]):
    #: What the callable returned. Any record in it no longer exists.
    result: T
    changes: list[Change]
    #: Every member of every group that would be rescored, the greatest moves first.
    scores: list[ScoreEffect]
    #: Only those that would change.
    levies: list[LevyEffect]
    #: Sentences on what was not worked out.
    left_out: list[str]

    @property
    def moved(self) -> list[ScoreEffect]:
        return [each for each in self.scores if each.has_moved]

    @property
    def fingerprint(self) -> str:
        """The same for two changes that would do the same to the same records, scores and levies."""
        substance = [[(each.before, each.after) for each in self.changes], self.moved, self.levies]
        return hashlib.sha256(json.dumps(substance, sort_keys=True).encode()).hexdigest()


def effects_of(change: Callable[[], T], years: Mapping[str, LevyYear] | None = None) -> Effects[T]:
    """Runs a callable that changes records through `schemes.store`, and keeps nothing of what it did.

    No score is stored, so no alert is raised, and whatever was queued to follow the commit is dropped.
    Levies are compared for `years`, each under the name to give it.
    """
    today, years = uk_today(), years or {}
    with transaction.atomic():
        lock_records_for_change()
        last = latest_change_set()
        with transaction.atomic():
            result = change()
            changes = list(Change.objects.filter(change_set__gt=last).order_by("pk"))
            pending = PendingRescore.objects.filter(change_set__gt=last)
            heads = set(pending.values_list("entity__group_head", flat=True))
            members = set(Entity.objects.filter(Among("group_head", heads)).values_list("pk", flat=True))
            changed = {each.entity_id for each in changes}
            held = members - {
                each.entity_id for each in changes if each.table == "entities" and each.before is None
            }
            traced = set(sorted(held, key=lambda each: (each not in changed, each))[:MOST_HISTORIES])
            month_ends = list(MonthEnd.objects.filter(on__lt=today).values_list("on", flat=True))
            after = _score(heads, today, traced, month_ends, "Working out the new scores")
            scope = levy_scope(changes, members) if years else Scope([], 0, is_averaged=False)
            new_terms = levy_terms(scope, years.values())
            transaction.set_rollback(True)
        # Worked out afresh, since a stored score may be waiting to catch up with some other change.
        before = _score(group_heads(after), today, traced, month_ends, "Comparing them with today's scores")
        old_terms = levy_terms(scope, years.values())
    scores = [
        ScoreEffect(
            reference,
            new.name,
            before[reference].today if reference in before else None,
            new.today,
            reference in changed,
            _past(before[reference].months, new.months) if reference in traced else None,
        )
        for reference, new in after.items()
    ]
    progress.begin("Working out the levies")
    levies, lacks_averages = moved_levies(old_terms, new_terms, members, years, scope)
    left_out = list(_left_out(len(held - traced), scope.left_out, lacks_averages))
    return Effects(result, changes, sorted(scores, key=_greatest_first), levies, left_out)


def _left_out(companies: int, schemes: int, lacks_averages: bool) -> Iterator[str]:
    if companies:
        yield f"Past month ends were not worked out for {companies:,} of the companies concerned."
    if schemes:
        yield f"Levies were not worked out for {schemes:,} of the schemes concerned."
    if lacks_averages:
        yield "Levies in which an employer with no score takes the average of all others were not worked out."


class _Scored(NamedTuple):
    name: str
    today: Result
    months: dict[date, float | None]


def _score(
    heads: set[str], today: date, traced: set[str], month_ends: list[date], stage: str
) -> dict[str, _Scored]:
    model = live_model()
    progress.begin(stage, len(heads))
    found = {}
    for batch in in_batches(sorted(heads), _GROUPS_AT_ONCE):
        population = load_groups(batch)
        for score in scoring.score_many(population, population, model, today):
            cautions = tuple(each.text for each in score.cautions)
            band = band_of(score.probability)
            now = Result(score.scorecard, score.probability, band, cautions, score.is_in_doubt)
            found[score.reference] = _Scored(population[score.reference].name or score.reference, now, {})
        wanted = [each for each in population if each in traced]
        for on, score in score_history(population, wanted, model, month_ends):
            found[score.reference].months[on] = score.probability
        progress.advance(len(batch))
    return found


def _past(before: Mapping[date, float | None], after: Mapping[date, float | None]) -> Past:
    moved = sorted(on for on in before if before[on] != after[on])
    restated = [on for on in moved if before[on] is not None]
    return Past(
        len(restated),
        sum(band_of(before[on]) != band_of(after[on]) for on in restated),
        len(moved) - len(restated),
        " to ".join(map(day, sorted({*moved[:1], *moved[-1:]}))),
    )


def _greatest_first(effect: ScoreEffect) -> tuple[int, float, float, str]:
    """Scores that are gained or lost, then those that move, then new entities, then the rest."""
    before, after = effect.before, effect.after
    if before is None or not effect.has_moved:
        return 2 if before is None else 3, 0, -(after.probability or 0), effect.reference
    if before.probability is None or after.probability is None:
        return int(before.probability == after.probability), 0, 0, effect.reference
    bands = abs((after.band or 0) - (before.band or 0))
    return 1, -bands, -abs(after.probability - before.probability), effect.reference
