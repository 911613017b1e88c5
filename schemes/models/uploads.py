"""Files that people sent, kept as they came, and what became of them."""

import uuid

from django.conf import settings
from django.db import models

from schemes.models.audit import ChangeSet


def generated_name(instance: "Original", name: str) -> str:
    """Nothing that the sender chose reaches the file system."""
    key = uuid.uuid4().hex
    return f"{key[:2]}/{key}"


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
    """One file of an upload."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="originals")
    #: What the sender called it.
    name = models.CharField(max_length=255)
    size = models.PositiveBigIntegerField()
    content = models.FileField(upload_to=generated_name)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
