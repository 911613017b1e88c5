"""What happened to one entity's records and scores, as far as one viewer may know."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from django.db.models import Q

from portal.access.models import User
from portal.audit.change_meanings import heading, is_news, is_sale
from portal.audit.comparisons import Described
from portal.audit.log import MOST_CHANGES_SHOWN, by_change_set, with_context
from portal.audit.models import ScoreCause
from portal.audit.owners import Owners
from portal.audit.visibility import changes_to, nameable, reasons_for
from portal.ui.record_changes import naming, owners_in
from schemes.models import Change, ChangeSet, Entity, Score
from schemes.month_ends import uk_today
from schemes.selectors import family_of


class Move(NamedTuple):
    before: Score | None
    after: Score


class Cause(NamedTuple):
    change_set: ChangeSet
    #: As in "This followed {what} {whose}."
    what: str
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

    @property
    def heading(self) -> str:
        return heading(self.change_set, [each.change for each in self.changes])


Event = ScoreEvent | DataEvent


def events(entity: Entity, viewer: User) -> list[Event]:
    """Newest first, and in outline: `fill_in` completes those that are to be shown."""
    sets = with_context(ChangeSet.objects.filter(pk__in=changes_to(entity, viewer).values("change_set")))
    found: list[Event] = [DataEvent(each.created_at, each) for each in sets.order_by("pk")]
    return sorted([*found, *_score_events(entity)], key=lambda event: event.at)[::-1]


def fill_in(shown: Collection[Event], entity: Entity, viewer: User) -> None:
    data = {each.change_set.pk: each for each in shown if isinstance(each, DataEvent)}
    scores = {each.at: each for each in shown if isinstance(each, ScoreEvent)}
    own, reasons = changes_to(entity, viewer).filter(change_set__in=data), reasons_for(viewer, data)
    found = ScoreCause.objects.filter(entity=entity, scored_at__in=scores).select_related("change_set")
    causes = list(found.order_by("change_set"))
    mentioned = owners_in(own) | {each.through_id for each in causes if each.through_id}
    names = nameable(viewer, entity).in_bulk(mentioned)
    changes = by_change_set(own, naming(names))
    for pk, event in data.items():
        event.reason, event.changes = reasons.get(pk, ""), changes[pk]
    present = set(Owners(family_of(entity)).between(entity.pk, uk_today(), uk_today()))
    behind = _changes_behind(causes)
    for cause in causes:
        scores[cause.scored_at].causes.append(_cause(cause, behind[cause.change_set_id], names, present))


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


def _changes_behind(causes: Sequence[ScoreCause]) -> defaultdict[int, list[Change]]:
    """All that was entered by hand, and of a load, which can be large, only the changes of owner."""
    typed = [each.change_set_id for each in causes if each.change_set.is_correction]
    sales = Q(table="ownership", entity__in={each.through_id for each in causes if each.through_id})
    changes = Change.objects.filter(change_set__in=[each.change_set_id for each in causes])
    grouped = defaultdict(list)
    for change in changes.filter(Q(change_set__in=typed) | sales):
        grouped[change.change_set_id].append(change)
    return grouped


def _cause(cause: ScoreCause, changes: list[Change], names: Mapping[str, Entity], present: set[str]) -> Cause:
    change_set, through = cause.change_set, cause.through_id
    if through is None:
        whom = "another company in its group"
    elif through in names:
        whom = f"its {'parent company' if through in present else 'former owner'}, {names[through]}"
    else:
        whom = "a company that then owned it"
    is_own = through == cause.entity_id
    whose = "to its own records" if is_own else f"to the records of {whom}"
    if change_set.reverts_id:
        return Cause(change_set, "the reverting of a correction", whose)
    theirs = [each for each in changes if through in (None, each.entity_id)]
    if through and any(map(is_sale, theirs)):
        return Cause(
            change_set, "the change", "in its ownership" if is_own else f"in the ownership of {whom}"
        )
    is_correction = change_set.is_correction and not all(map(is_news, theirs))
    return Cause(change_set, "a correction" if is_correction else "an update", whose)
