"""How much of the audit trail someone who is not staff may read."""

from collections.abc import Collection
from datetime import date

from django.db.models import Q, QuerySet

from portal.access.models import AccessChange, Membership, User
from portal.access.visibility import entities_for, schemes_for
from portal.audit.owners import Owners
from schemes.models import Change, ChangeSet, Entity
from schemes.month_ends import uk_today
from schemes.selectors import family_of


def changes_to(entity: Entity, viewer: User) -> QuerySet[Change]:
    return entity.changes.filter(Q(scheme=None) | Q(scheme__in=schemes_for(viewer)))


def reasons_for(viewer: User, ids: Collection[int]) -> dict[int, str]:
    """Of these change sets' reasons, those that the viewer may read.

    A load's reason names files and their sender. A correction's can speak of anything that it touched.
    """
    sets = ChangeSet.objects.filter(pk__in=ids)
    if not viewer.is_staff:
        sets = sets.filter(Q(is_correction=True) | Q(reverts__isnull=False))
        hidden = Change.objects.filter(change_set__in=sets).exclude(
            Q(entity=None) | Q(entity__in=entities_for(viewer)),
            Q(scheme=None) | Q(scheme__in=schemes_for(viewer)),
        )
        sets = sets.exclude(pk__in=hidden.values("change_set"))
    return dict(sets.values_list("pk", "reason"))


def own_people(schemes: Collection[str]) -> set[int]:
    """Past and present. Only they are named to a scheme's users, since anyone else acted as staff."""
    past, present = (
        each.filter(scheme__in=schemes, user__is_staff=False).values_list("user", flat=True)
        for each in (AccessChange.objects, Membership.objects)
    )
    return set(past.union(present))


def nameable(viewer: User, entity: Entity) -> QuerySet[Entity]:
    """The companies that the viewer may see, and the entity's owners, past and present."""
    owners = set(Owners(family_of(entity)).between(entity.pk, date.min, uk_today()))
    return Entity.objects.filter(Q(pk__in=owners) | Q(pk__in=entities_for(viewer)))
