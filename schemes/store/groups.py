"""Keeps `Entity.group_head` true to the parent links."""

from collections import defaultdict
from collections.abc import Mapping

from schemes.batches import in_batches
from schemes.models import Entity
from scoring.population import ultimate_parents


def regroup(relinked: Mapping[str, str | None]) -> None:
    """Raises ParentCycleError where the new links make a loop."""
    parents, old_heads = {}, {}
    for references in in_batches({*relinked, *filter(None, relinked.values())}):
        heads = Entity.objects.filter(pk__in=references).values("group_head")
        members = Entity.objects.filter(group_head__in=heads)
        for reference, parent, head in members.values_list("reference", "parent", "group_head"):
            parents[reference], old_heads[reference] = parent, head
    moved: defaultdict[str, list[str]] = defaultdict(list)
    for reference, head in ultimate_parents(parents).items():
        if head != old_heads[reference]:
            moved[head].append(reference)
    for head, movers in moved.items():
        for references in in_batches(movers):
            Entity.objects.filter(pk__in=references).update(group_head=head)
