from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.urls import reverse

from portal.access.models import User
from schemes.models import ChangeSet, Entity, Original, Scheme
from schemes.month_ends import uk_today
from schemes.store import Edit


class Kind(models.TextChoices):
    QUESTION = "question"
    CORRECTION = "correction"
    ACCOUNTS = "accounts", "Accounts sent in"
    NOT_FOR_PROFIT = "not_for_profit", "Not-for-profit claim"
    CERTIFICATE = "certificate"
    APPEAL = "appeal"


class Status(models.TextChoices):
    OPEN = "open"
    APPROVED_ONCE = "approved_once", "Awaiting a second approval"
    ACCEPTED = "accepted"
    REJECTED = "rejected"
    ANSWERED = "answered"
    WITHDRAWN = "withdrawn"


UNDECIDED = (Status.OPEN, Status.APPROVED_ONCE)


class Case(models.Model):
    """Something that a user has put to staff. It belongs to its scheme, or else to its entity's own users."""

    kind = models.CharField(max_length=16, choices=Kind)
    title = models.CharField(max_length=255)
    scheme = models.ForeignKey(Scheme, models.PROTECT, null=True, related_name="+")
    entity = models.ForeignKey(Entity, models.PROTECT, null=True, related_name="+")
    raised_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    #: Null where staff have no target, as when an appeal is with the Ombudsman.
    due_on = models.DateField(null=True)
    status = models.CharField(max_length=16, choices=Status, default=Status.OPEN, db_index=True)
    #: What accepting it would change: each an `Edit`'s table, before and after.
    proposal = models.JSONField(default=list, encoder=DjangoJSONEncoder)
    first_approver = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    change_set = models.OneToOneField(ChangeSet, models.PROTECT, null=True, related_name="case")
    #: Rises with every note, so that nobody decides a case without having seen all of it.
    revision = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.number}: {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("case", args=[self.pk])

    @property
    def number(self) -> str:
        return f"INC-{self.pk:06d}"

    @property
    def edits(self) -> list[Edit]:
        return [Edit(**each) for each in self.proposal]

    @property
    def is_open(self) -> bool:
        return self.status in UNDECIDED

    @property
    def is_overdue(self) -> bool:
        return self.is_open and self.due_on is not None and self.due_on < uk_today()


class Note(models.Model):
    """One entry in a case's conversation. All who may see the case see every note."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="notes")
    #: Null for what the portal says itself.
    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    #: What the author did, such as "Accepted". Blank for a plain reply.
    event = models.CharField(max_length=64, blank=True)
    text = models.TextField(blank=True)
    attachments = models.ManyToManyField(Original, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.event or self.text


class Appeal(models.Model):
    """What a case of that kind is against, and how far it has gone (2014 consultation 8.5.3, 8.5.4)."""

    DAYS_ALLOWED = 28

    class Against(models.TextChoices):
        MEAN_SCORE = "mean_score", "Mean score"
        BAND = "band", "Levy band"
        RATE = "rate", "Levy rate"

    class Stage(models.TextChoices):
        APPEAL = "appeal"
        REVIEW = "review"
        RECONSIDERATION = "reconsideration"
        OMBUDSMAN = "ombudsman"

    case = models.OneToOneField(Case, models.PROTECT, related_name="appeal")
    levy_year = models.CharField(max_length=64)
    against = models.CharField(max_length=16, choices=Against)
    invoiced_on = models.DateField()
    lodged_on = models.DateField()
    stage = models.CharField(max_length=16, choices=Stage, default=Stage.APPEAL)

    def __str__(self) -> str:
        return f"{self.get_against_display()} for {self.levy_year}"

    @property
    def days_late(self) -> int:
        return max((self.lodged_on - self.invoiced_on).days - self.DAYS_ALLOWED, 0)

    @property
    def next_stage(self) -> "Appeal.Stage | None":
        later = list(self.Stage)[self.Stage.values.index(self.stage) + 1 :]
        return later[0] if later else None
