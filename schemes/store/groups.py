"""Keeps `Entity.group_head` true to the parent links."""

from collections.abc import Mapping

from schemes import bulk
from schemes.lookups import Among
from schemes.models import Entity
from schemes.selectors import group_heads
from scoring.population import ultimate_parents


def regroup(relinked: Mapping[str, str | None]) -> None:
    """Raises ParentCycleError where the new links make a loop."""
    if not relinked:
        return
    parents, old_heads = {}, {}
    members = Entity.objects.filter(
        Among("group_head", group_heads({*relinked, *filter(None, relinked.values())}))
    )
    for reference, parent, head in members.values_list("reference", "parent", "group_head"):
        parents[reference], old_heads[reference] = parent, head
    bulk.update(Entity, "group_head", dict(ultimate_parents(parents).items() - old_heads.items()))
