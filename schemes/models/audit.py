"""Who changed which records, when and why."""

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models


class ChangeSet(models.Model):
    """One load, upload or edit. Its changes were stored together or not at all."""

    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    reason = models.TextField()
    #: Staff put something right, and no later import may undo it.
    is_correction = models.BooleanField(default=False)
    reverts = models.OneToOneField("self", models.PROTECT, null=True, related_name="reverted_by")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.reason


class Change(models.Model):
    """One record before and after, under its table's column names. Either is null where it did not exist."""

    change_set = models.ForeignKey(ChangeSet, models.PROTECT, related_name="changes")
    table = models.CharField(max_length=32)
    entity = models.ForeignKey("Entity", models.PROTECT, null=True, related_name="changes")
    scheme = models.ForeignKey("Scheme", models.PROTECT, null=True, related_name="changes")
    before = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    after = models.JSONField(null=True, encoder=DjangoJSONEncoder)

    def __str__(self) -> str:
        return f"{self.table}: {self.entity_id or self.scheme_id}"
