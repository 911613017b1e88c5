"""Brings stored scores into line with the facts.

A group is the unit of work, since any member's accounts can move the others' scorecards and parent
strength. Its scores are worked out afresh and only those that differ are written, so doing the same work
twice is harmless.
"""

from collections import defaultdict
from datetime import date

from django.db import transaction
from django.db.models import prefetch_related_objects

from schemes.db import bulk
from schemes.db.locks import lock_records_for_scoring
from schemes.db.lookups import Among, prefer_indexes
from schemes.models import Change, Entity, PendingRescore, Score, ScoringDay
from schemes.models.scores import checked_on
from schemes.rescoring.schedule import rules_have_changed
from schemes.rescoring.score_writing import Written, write_scores
from schemes.rescoring.signals import Rescored, rescored
from schemes.selectors import group_heads

#: Pending rows to a transaction: few enough that nobody waits long for the database.
CHUNK = 250


def rescore_next() -> int:
    """Works through some of the pending rows, and says how many."""
    with transaction.atomic():
        lock_records_for_scoring()
        if rules_have_changed():  # This work would pass for having been done by the other rules.
            return 0
        prefer_indexes()
        unclaimed = PendingRescore.objects.select_for_update(skip_locked=True).order_by("pk")
        heads = _lock_groups(list(unclaimed.values_list("entity", flat=True)[:CHUNK]))
        if not heads:
            return 0
        was_due = dict(Entity.objects.filter(Among("group_head", heads)).values_list("pk", "due_on"))
        # Scoring a group answers all of its rows at once.
        pending = list(unclaimed.filter(Among("entity", was_due)))
        # Not the clock's day: a worker ahead of the scheduler would spoil the scores that it carries forward.
        today = ScoringDay.current()
        written = write_scores(heads, min(each.since or date.min for each in pending), today)
        bulk.update(Entity, "due_on", dict(written.due.items() - was_due.items()))
        PendingRescore.objects.filter(Among("pk", (each.pk for each in pending))).delete()
        last_scored = {reference: checked_on(due, today) for reference, due in was_due.items()}
        results = _results(written, last_scored, _changes_behind(pending))
        rescored.send(sender=Score, results=results, fresh=written.fresh, today=today)
    return len(pending)


def _lock_groups(members: list[str]) -> list[str]:
    """Returns their heads. Another worker can hold another pending row for the same group."""
    heads = Entity.objects.filter(Among("pk", group_heads(members)))
    return list(heads.select_for_update(no_key=True).order_by("pk").values_list("pk", flat=True))


def _results(
    written: Written, last_scored: dict[str, date], changes: defaultdict[str, list[Change]]
) -> list[Rescored]:
    current = list(Score.objects.current().filter(Among("entity", last_scored)))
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
        Among("entity", {entity for _, entity in causes}),
        change_set__in={change_set for change_set, _ in causes},
    )
    changes = defaultdict(list)
    for change in candidates.order_by("pk"):
        if change.entity_id and (change.change_set_id, change.entity_id) in causes:
            changes[change.entity_id].append(change)
    return changes
