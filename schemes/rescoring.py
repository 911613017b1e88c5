"""Brings stored scores into line with the facts.

A group is the unit of work, since any member's accounts can move the others' scorecards and parent
strength. Its scores are worked out afresh and only those that differ are written, so doing the same work
twice is harmless.
"""

from collections import defaultdict
from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.db.models import prefetch_related_objects

from schemes import bulk
from schemes.batches import in_batches
from schemes.locks import lock_records_for_scoring
from schemes.models import Change, Entity, PendingRescore, Score
from schemes.month_ends import uk_today
from schemes.score_writing import Written, write_scores
from schemes.signals import Rescored, rescored

#: Pending rows to a transaction: few enough that nobody waits long for the database.
CHUNK = 250


def rescore_next() -> int:
    """Works through some of the pending rows, and says how many."""
    with transaction.atomic():
        lock_records_for_scoring()
        claimed = PendingRescore.objects.select_for_update(skip_locked=True, of=["self"]).order_by("pk")
        first = list(claimed.values_list("entity", flat=True)[:CHUNK])
        if not first:
            return 0
        heads = set(Entity.objects.filter(pk__in=first).values_list("group_head", flat=True))
        # Another worker can hold another pending row for the same group.
        list(Entity.objects.select_for_update(no_key=True).filter(pk__in=heads).order_by("pk").values("pk"))
        # Scoring a group answers all of its rows at once.
        pending, today = list(claimed.filter(entity__group_head__in=heads)), uk_today()
        members = {
            row[0]: row[1:]
            for row in Entity.objects.filter(group_head__in=heads).values_list("pk", "scored_on", "due_on")
        }
        written = write_scores(heads, min(each.since or date.min for each in pending), today)
        _note_dates(heads, members, written, today)
        for ids in in_batches(each.pk for each in pending):
            PendingRescore.objects.filter(pk__in=ids).delete()
        last_scored = {reference: dates[0] for reference, dates in members.items()}
        rescored.send(
            sender=Score, results=_results(heads, written, last_scored, _changes_behind(pending)), today=today
        )
    return len(pending)


def _note_dates(
    heads: Collection[str], members: dict[str, tuple[date | None, date | None]], written: Written, today: date
) -> None:
    Entity.objects.filter(group_head__in=heads).exclude(scored_on=today).update(scored_on=today)
    bulk.update(Entity, "due_on", {each: due for each, due in written.due.items() if due != members[each][1]})


def _results(
    heads: Collection[str],
    written: Written,
    last_scored: dict[str, date | None],
    changes: defaultdict[str, list[Change]],
) -> list[Rescored]:
    current = list(Score.objects.current().filter(entity__group_head__in=heads))
    before = Score.objects.in_bulk(list(filter(None, written.replaced.values())))
    moved = [each for each in current if written.replaced.get(each.entity_id)]
    prefetch_related_objects([*before.values(), *moved], "working")
    return [
        Rescored(
            reference,
            before.get(written.replaced[reference]) if reference in written.replaced else after,
            after,
            last_scored[reference],
            changes[reference],
            written.restated[reference],
        )
        for after in current
        for reference in [after.entity_id]
    ]


def _changes_behind(pending: list[PendingRescore]) -> defaultdict[str, list[Change]]:
    causes = {(each.change_set_id, each.entity_id) for each in pending if each.change_set_id}
    candidates = Change.objects.filter(
        change_set__in={change_set for change_set, _ in causes}, entity__in={entity for _, entity in causes}
    )
    changes = defaultdict(list)
    for change in candidates.order_by("pk"):
        if change.entity_id and (change.change_set_id, change.entity_id) in causes:
            changes[change.entity_id].append(change)
    return changes
