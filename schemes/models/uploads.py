"""Files that people sent, kept as they came, and what became of them."""

from django.conf import settings
from django.db import models

from schemes.models.audit import ChangeSet


class Upload(models.Model):
    """Files that are stored together or not at all."""

    class Status(models.TextChoices):
        #: Sent by staff from the browser, who have yet to store or discard it.
        PREVIEW = "preview", "Not stored yet"
        AWAITING_REVIEW = "awaiting_review", "Awaiting review"
        STORED = "stored", "Stored"
        REJECTED = "rejected", "Rejected"

    uploader = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="uploads")
    status = models.CharField(max_length=16, choices=Status, default=Status.AWAITING_REVIEW, db_index=True)
    #: Too large to read while a browser waits, so a worker does it.
    is_large = models.BooleanField(default=False)
    #: The company that it was uploaded to, for a document that gives no company number.
    reference = models.CharField(max_length=64, blank=True, default="")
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
        return self.status in (self.Status.PREVIEW, self.Status.AWAITING_REVIEW)

    @property
    def is_preview(self) -> bool:
        return self.status == self.Status.PREVIEW


class UploadPreview(models.Model):
    """What storing an upload would do, kept so that each page view need not work it out."""

    upload = models.OneToOneField(Upload, models.CASCADE, primary_key=True, related_name="+")
    body = models.JSONField()
    #: It holds for the records as this change set left them, and for this day.
    latest_change_set = models.PositiveBigIntegerField()
    made_on = models.DateField()

    def __str__(self) -> str:
        return f"Preview of upload {self.pk}"


class UploadJob(models.Model):
    """An upload is to be previewed or stored. The row goes when that is done."""

    upload = models.OneToOneField(Upload, models.CASCADE, primary_key=True, related_name="+")
    #: Who asked for it to be stored. Null where only a preview is wanted.
    store_for = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    #: The fingerprint of the preview that they agreed to.
    agreed_to = models.CharField(max_length=64, blank=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    started_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"Work on upload {self.pk}"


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
    #: A spreadsheet that drew a warning. Parts of it may not have been read, and they could be about anyone.
    is_for_staff = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
