"""Who owns a company today, and how it came to them."""

from dataclasses import dataclass
from datetime import date

from portal.access.models import User
from portal.access.visibility import entities_for
from schemes.models import Entity, Ownership
from schemes.selectors import family_of, owners_of, parents_on
from scoring.facts.population import ultimate_parents

MOST_RELATIVES_SHOWN = 20


@dataclass(frozen=True, slots=True)
class Group:
    """A viewer is told who owns the entity, but of its other relatives only those that they may see."""

    #: From the ultimate parent down, each with whether the viewer may open it.
    owners: list[tuple[Entity, bool]]
    relatives: list[Entity]
    others: int


@dataclass(frozen=True, slots=True)
class ChangeOfOwner:
    record: Ownership
    seller: Entity | None
    is_future: bool


def group_on(on: date, entity: Entity, viewer: User) -> Group:
    family = family_of(entity)
    parents = parents_on(on, family)
    tops = ultimate_parents(parents)
    members = {each.pk: each for each in family if tops.get(each.pk) == tops.get(entity.pk)}
    members.pop(entity.pk, None)
    visible = set((entities_for(viewer) & family).values_list("pk", flat=True))
    owners = [(members.pop(each), each in visible) for each in owners_of(entity.pk, parents)][::-1]
    relatives = sorted((each for each in members.values() if each.pk in visible), key=str)
    shown = relatives[:MOST_RELATIVES_SHOWN]
    return Group(owners, shown, len(members) - len(shown))


def changes_of_owner(entity: Entity, today: date) -> list[ChangeOfOwner]:
    """The newest first. One query."""
    changes: list[ChangeOfOwner] = []
    rows = Ownership.objects.filter(entity=entity).select_related("owner", "entity__parent")
    for each in rows.order_by("owned_from"):
        seller = changes[-1].record.owner if changes else each.entity.parent
        changes.append(ChangeOfOwner(each, seller, each.owned_from > today))
    return changes[::-1]
