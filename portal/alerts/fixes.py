"""Tells putting our records right from recording what has happened."""

from collections.abc import Sequence

from schemes.db.lookups import Among
from schemes.models import Change, ChangeSet, Entity
from schemes.rescoring.signals import Rescored
from scoring.facts import Source

CORRECTION = "This follows a correction to our records, and is not news from the company."


def only_corrected(results: Sequence[Rescored]) -> set[str]:
    """The members of each family in which nothing was recorded but fixes."""
    changes = [change for each in results for change in each.changes]
    fixes = {each.pk for each in fixes_among(changes)}
    if not fixes:
        return set()
    members = Entity.objects.filter(Among("pk", (each.reference for each in results)))
    heads = dict(members.values_list("pk", "group_head"))
    fixed = {heads[each.entity_id or ""] for each in changes if each.pk in fixes}
    fixed -= {heads[each.entity_id or ""] for each in changes if each.pk not in fixes}
    return {reference for reference, head in heads.items() if head in fixed}


def fixes_among(changes: Sequence[Change]) -> list[Change]:
    change_sets = ChangeSet.objects.in_bulk({each.change_set_id for each in changes})
    return [each for each in changes if _is_fix(each, change_sets[each.change_set_id])]


def _is_fix(change: Change, change_set: ChangeSet) -> bool:
    """Staff also record what has really happened, such as new accounts or a charge paid off."""
    before, after = change.before or {}, change.after or {}
    if change_set.reverts_id or after.get("source") == Source.CORRECTION:
        return True
    if change.table == "entities" and before and before["parent"] != after["parent"]:
        return True
    is_event = any(after.get(name) and not before.get(name) for name in ("satisfied_on", "insolvent_on"))
    return change_set.is_correction and bool(before) and not is_event
