"""Questions about the records that more than one caller asks."""

from collections.abc import Iterable

from django.db.models import Q, QuerySet

from schemes.lookups import Among
from schemes.models import Employer, Entity, Guarantee, PendingRescore, Scheme


def behind(schemes: Iterable[Scheme]) -> QuerySet[Entity]:
    """The schemes' employers and guarantors."""
    employers = Employer.objects.filter(scheme__in=schemes).values("entity")
    guarantors = Guarantee.objects.filter(scheme__in=schemes).values("entity")
    return Entity.objects.filter(pk__in=employers.union(guarantors))


def backed_by(entity: Entity) -> Q:
    """A filter for the schemes in which an entity is an employer or a guarantor."""
    return Q(pk__in=entity.employments.values("scheme")) | Q(pk__in=entity.guarantees.values("scheme"))


def group_heads(references: Iterable[str]) -> set[str]:
    return set(Entity.objects.filter(Among("pk", references)).values_list("group_head", flat=True))


def is_being_rescored(entities: QuerySet[Entity]) -> bool:
    """Whether new data has arrived that their scores do not yet reflect."""
    pending = PendingRescore.objects.exclude(change_set=None)
    theirs = pending.filter(entity__group_head__in=entities.values("group_head"))
    # Counted: asked only for the first, PostgreSQL tries each pending row against each entity.
    return pending.exists() and theirs.count() > 0
