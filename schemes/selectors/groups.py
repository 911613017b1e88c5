"""Who stands behind a scheme, and who is in a company's group."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import Any

from django.db.models import Q, QuerySet

from schemes.db.lookups import Among
from schemes.models import Employer, Entity, Guarantee, Ownership, Scheme


def behind(schemes: Iterable[Scheme]) -> QuerySet[Entity]:
    """The schemes' employers and guarantors."""
    employers = Employer.objects.filter(scheme__in=schemes).values("entity")
    guarantors = Guarantee.objects.filter(scheme__in=schemes).values("entity")
    return Entity.objects.filter(pk__in=employers.union(guarantors))


def backed_by(entity: Entity) -> Q:
    """A filter for the schemes in which an entity is an employer or a guarantor."""
    return Q(pk__in=entity.employments.values("scheme")) | Q(pk__in=entity.guarantees.values("scheme"))


def links(where: Q, *columns: str) -> list[tuple[str, ...]]:
    """These columns of the employers and guarantees that pass, sorted and without repeats."""
    employers, guarantees = (
        each.objects.filter(where).values_list(*columns) for each in (Employer, Guarantee)
    )
    return sorted(employers.union(guarantees))


def group_heads(references: Iterable[str]) -> set[str]:
    return set(Entity.objects.filter(Among("pk", references)).values_list("group_head", flat=True))


def parents_on(on: date, entities: QuerySet[Entity]) -> dict[str, str | None]:
    """Each one's immediate parent on a day. Two queries."""
    sales = Ownership.objects.filter(entity__in=entities, owned_from__lte=on).order_by("owned_from")
    return dict([*entities.values_list("pk", "parent"), *sales.values_list("entity", "owner")])


def owners_of(reference: str, parents: Mapping[str, str | None]) -> Iterator[str]:
    """Its parent, that parent's parent, and so on to the top."""
    while parent := parents.get(reference):
        yield (reference := parent)


def owner_on(reference: str, on: date) -> str | None:
    return parents_on(on, Entity.objects.filter(pk=reference)).get(reference)


def families_of(members: Iterable[str] | QuerySet[Entity]) -> QuerySet[Entity]:
    if not isinstance(members, QuerySet):
        members = Entity.objects.filter(Among("pk", members))
    heads: QuerySet[Any, Any] = members.values("group_head")
    return Entity.objects.filter(group_head__in=heads)


def family_of(entity: Entity) -> QuerySet[Entity]:
    """Its group, and any other that a sale has ever linked to it."""
    return Entity.objects.filter(group_head=entity.group_head_id)
