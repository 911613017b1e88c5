"""Files that people sent, kept as they came, and what became of them."""

from django.conf import settings
from django.db import models

from schemes.models.audit import ChangeSet


class Upload(models.Model):
    """Files that are stored together or not at all."""

    class Status(models.TextChoices):
        AWAITING_REVIEW = "awaiting_review", "Awaiting review"
        STORED = "stored", "Stored"
        REJECTED = "rejected", "Rejected"

    uploader = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="uploads")
    status = models.CharField(max_length=16, choices=Status, default=Status.AWAITING_REVIEW, db_index=True)
    created_at = models.DateTimeField(auto_now_add=True)
    decided_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)
    rejection_reason = models.TextField(blank=True)
    #: Null until it is stored, and afterwards if it held nothing new.
    change_set = models.OneToOneField(ChangeSet, models.PROTECT, null=True, related_name="upload")

    def __str__(self) -> str:
        return ", ".join(original.name for original in self.originals.all())

    @property
    def is_waiting(self) -> bool:
        return self.status == self.Status.AWAITING_REVIEW


class Original(models.Model):
    """A file as it came: one of an upload, or the one that a set of accounts was read from."""

    upload = models.ForeignKey(Upload, models.CASCADE, null=True, related_name="originals")
    #: What the sender called it.
    name = models.CharField(max_length=255)
    size = models.PositiveBigIntegerField()
    #: Named by its digest, so that nothing the sender chose reaches the file system.
    content = models.FileField()
    #: The ids of all that it holds data about. Only someone who may see them all may download it.
    entities = models.JSONField(default=list)
    schemes = models.JSONField(default=list)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
