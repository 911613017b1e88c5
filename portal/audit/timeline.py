"""What happened to one entity's records and scores, as far as one viewer may know."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from portal.access.models import User
from portal.audit.comparisons import Described, parents_in, with_parents_named
from portal.audit.log import MOST_CHANGES_SHOWN, by_change_set, with_context
from portal.audit.models import ScoreCause
from portal.audit.visibility import changes_to, nameable, reasons_for
from schemes.models import ChangeSet, Entity, Score


class Move(NamedTuple):
    before: Score | None
    after: Score


class Cause(NamedTuple):
    change_set: ChangeSet
    whose: str


@dataclass(slots=True)
class ScoreEvent:
    at: datetime
    current: Move | None = None
    restated: list[Move] = field(default_factory=list)
    causes: list[Cause] = field(default_factory=list)


@dataclass(slots=True)
class DataEvent:
    at: datetime
    change_set: ChangeSet
    reason: str = ""
    changes: list[Described] = field(default_factory=list)

    @property
    def is_long(self) -> bool:
        return len(self.changes) > MOST_CHANGES_SHOWN


Event = ScoreEvent | DataEvent


def events(entity: Entity, viewer: User) -> list[Event]:
    """Newest first, and in outline: `fill_in` completes those that are to be shown."""
    sets = with_context(ChangeSet.objects.filter(pk__in=changes_to(entity, viewer).values("change_set")))
    found: list[Event] = [DataEvent(each.created_at, each) for each in sets.order_by("pk")]
    return sorted([*found, *_score_events(entity)], key=lambda event: event.at)[::-1]


def fill_in(shown: Collection[Event], entity: Entity, viewer: User) -> None:
    data = {each.change_set.pk: each for each in shown if isinstance(each, DataEvent)}
    scores = {each.at: each for each in shown if isinstance(each, ScoreEvent)}
    changes = by_change_set(changes_to(entity, viewer).filter(change_set__in=data))
    reasons = reasons_for(viewer, data)
    causes = ScoreCause.objects.filter(entity=entity, scored_at__in=scores).select_related("change_set")
    parents = parents_in(change for group in changes.values() for change, _ in group)
    names = nameable(viewer, entity, parents | {each.through_id for each in causes if each.through_id})
    for pk, event in data.items():
        event.reason, event.changes = (
            reasons.get(pk, ""),
            [with_parents_named(each, names) for each in changes[pk]],
        )
    for cause in sorted(causes, key=lambda each: each.change_set_id):
        scores[cause.scored_at].causes.append(Cause(cause.change_set, _whose(cause, names)))


def schemes_in(shown: Collection[Event]) -> set[str]:
    changes = (change for each in shown if isinstance(each, DataEvent) for change, _ in each.changes)
    return {each.scheme_id for each in changes if each.scheme_id}


def _score_events(entity: Entity) -> list[ScoreEvent]:
    latest: dict[object, Score] = {}
    moves: defaultdict[datetime, list[Move]] = defaultdict(list)
    for score in entity.scores.order_by("pk"):
        slot = score.on if score.is_month_end else None
        before, latest[slot] = latest.get(slot), score
        was = before.probability if before else None
        # A month that had no score is filled in, not restated.
        if was != score.probability and not (score.is_month_end and was is None):
            moves[score.created_at].append(Move(before, score))
    return [
        ScoreEvent(
            at,
            next((each for each in group if not each.after.is_month_end), None),
            sorted((each for each in group if each.after.is_month_end), key=lambda each: each.after.on)[::-1],
        )
        for at, group in moves.items()
    ]


def _whose(cause: ScoreCause, names: Mapping[str, Entity]) -> str:
    if cause.through_id == cause.entity_id:
        return "its own records"
    if cause.through_id is None:
        return "the records of another company in its group"
    if owner := names.get(cause.through_id):
        return f"the records of its parent company, {owner}"
    return "the records of a company that then owned it"
