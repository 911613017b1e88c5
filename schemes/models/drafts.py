from typing import Self

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import Exists, OuterRef
from django.utils import timezone

from schemes.models.audit import ChangeSet
from schemes.models.entities import Accounts, Entity
from schemes.models.uploads import Original
from scoring.facts import Source


class DraftQuerySet(models.QuerySet["Draft"]):
    def waiting(self) -> Self:
        """A later set for the period completes a draft, unless it is a correction or a comparative."""
        since = Accounts.objects.live().filter(
            entity=OuterRef("entity"),
            period_end=OuterRef("period_end"),
            created_at__gte=OuterRef("created_at"),
        )
        return self.filter(
            ~Exists(since.exclude(source__in=(Source.CORRECTION, Source.COMPARATIVE))), dismissed_by=None
        )


class Draft(models.Model):
    """Accounts that wait for a person, because they are in doubt or a PDF. No score uses them."""

    entity = models.ForeignKey(Entity, models.PROTECT, related_name="drafts")
    period_end = models.DateField()
    #: What could be read, under the columns of the accounts table, with any `comparatives` likewise. From a
    #: PDF there are also `spots`, `left_out`, `sums` and `is_charity`: see `schemes.intake.documents`.
    values = models.JSONField(encoder=DjangoJSONEncoder)
    doubts = models.JSONField()
    original = models.ForeignKey(Original, models.PROTECT, null=True, related_name="+")
    #: Of the file, or else of the values. The same draft is never raised twice.
    digest = models.CharField(max_length=64)
    created_at = models.DateTimeField(auto_now_add=True)
    dismissed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    dismissal_reason = models.TextField(blank=True)

    objects = DraftQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["entity", "period_end", "digest"], name="one_draft")]

    def __str__(self) -> str:
        return f"{self.entity_id} to {self.period_end}"

    @property
    def is_read_from_pdf(self) -> bool:
        return "spots" in self.values


class PdfJob(models.Model):
    """A PDF to be read into a draft. The row stays, to say what became of it."""

    class Status(models.TextChoices):
        WAITING = "waiting"
        READ = "read"
        #: It is kept for typing, until staff deal with it.
        REFUSED = "refused"
        DEALT_WITH = "dealt_with"

    original = models.ForeignKey(Original, models.PROTECT, related_name="pdf_jobs")
    #: The company that it was sent for, if any.
    reference = models.CharField(max_length=64, blank=True)
    #: What it fills in, or has become. A PDF from Companies House has its draft from the start.
    draft = models.ForeignKey(Draft, models.PROTECT, null=True, related_name="pdf_jobs")
    change_set = models.ForeignKey(ChangeSet, models.PROTECT, null=True, related_name="pdf_jobs")
    status = models.CharField(max_length=16, choices=Status, default=Status.WAITING, db_index=True)
    #: Why it was refused.
    problem = models.TextField(blank=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    #: A worker has it. If that worker dies, another takes over from this time.
    claimed_until = models.DateTimeField(default=timezone.now)
    pages_read = models.PositiveIntegerField(default=0)
    pages = models.PositiveIntegerField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.original.name
