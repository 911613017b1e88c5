"""Whether what was worked out from the records may have fallen behind them."""

from django.db.models import Max, QuerySet

from schemes.models import ChangeSet, Entity, PendingRescore


def latest_change_set() -> int:
    """A number that rises whenever the records change."""
    return ChangeSet.objects.aggregate(pk=Max("pk"))["pk"] or 0


def is_being_rescored(entities: QuerySet[Entity]) -> bool:
    """Whether new data has arrived that their scores do not yet reflect."""
    pending = PendingRescore.objects.exclude(change_set=None)
    theirs = pending.filter(entity__group_head__in=entities.values("group_head"))
    # Counted: asked only for the first, PostgreSQL tries each pending row against each entity.
    return pending.exists() and theirs.count() > 0
