from django.db import models

from schemes.models import ChangeSet, Entity


class ScoreCause(models.Model):
    """A change set that was waiting to be scored when an entity's scores moved."""

    entity = models.ForeignKey(Entity, models.PROTECT, related_name="+")
    #: The `created_at` of the scores that resulted.
    scored_at = models.DateTimeField()
    change_set = models.ForeignKey(ChangeSet, models.PROTECT, related_name="+")
    #: Whose records changed: the entity's own, or else a past or present owner's. Null for any other's.
    through = models.ForeignKey(Entity, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return f"{self.entity_id}, after change set {self.change_set_id}"
