"""How far the fetching has got. What it finds goes through `schemes.store`."""

from datetime import datetime
from typing import Self

from django.db import models
from django.utils import timezone

from schemes.models import Entity

#: The statuses of a company that is carrying on as usual.
IN_BUSINESS = ("active", "open", "registered")


class Host(models.TextChoices):
    API = "api"
    DOCUMENTS = "documents"


class Allowance(models.Model):
    """The requests left at one host, which every process draws on."""

    host = models.CharField(primary_key=True, max_length=16, choices=Host)
    limit = models.PositiveIntegerField(default=600)
    remaining = models.PositiveIntegerField(default=0)
    resets_at = models.DateTimeField(default=timezone.now)
    key_refused = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.remaining} requests left at {self.host}"

    @property
    def reserve(self) -> int:
        """What the daily round leaves for staff who are waiting at a page."""
        return self.limit // 20

    def is_spent(self, now: datetime) -> bool:
        return self.resets_at > now and self.remaining <= self.reserve


class CheckQuerySet(models.QuerySet["Check"]):
    def untried(self) -> Self:
        return self.filter(checked_at=None, error="")


class Check(models.Model):
    """One company's daily check."""

    entity = models.OneToOneField(Entity, models.CASCADE, primary_key=True, related_name="register_check")
    due_at = models.DateTimeField(default=timezone.now, db_index=True)
    #: Staff asked for it, so it goes ahead of the daily round.
    is_requested = models.BooleanField(default=False)
    #: It has found new owners, and carries on once the first checks that are requested have been tried.
    awaits_owners = models.BooleanField(default=False)
    #: A worker has it. If that worker dies, another takes over from this time.
    claimed_until = models.DateTimeField(default=timezone.now)
    checked_at = models.DateTimeField(null=True)
    failures = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)
    #: What the last check left for a person to judge.
    notes = models.JSONField(default=list)

    #: The number is known to be this entity's, and not an id that only looks like a company number.
    is_confirmed = models.BooleanField(default=False)
    #: The register's name for the number, while it waits to be confirmed.
    other_name = models.TextField(blank=True)

    status = models.TextField(blank=True)
    accounts_overdue = models.BooleanField(default=False)
    accounts_due_on = models.DateField(null=True)
    #: The register's ids of the filings that are dealt with.
    filings_seen = models.JSONField(default=list)
    #: The `READER` that dealt with them.
    reader = models.PositiveSmallIntegerField(default=1)
    #: For each of the register's charges, the creation date and id under which it is stored.
    charge_keys = models.JSONField(default=dict)

    objects = CheckQuerySet.as_manager()

    def __str__(self) -> str:
        return f"Check of {self.entity_id}"

    @property
    def unusual_status(self) -> str:
        return "" if self.status in IN_BUSINESS else self.status.replace("-", " ")


class Answer(models.Model):
    """A response, kept until its check is stored so that an interrupted check need not ask again."""

    company = models.ForeignKey(Check, models.CASCADE, related_name="answers")
    request = models.TextField()
    #: Null for "not found".
    content = models.BinaryField(null=True)
    #: A filed document never changes, so it never goes stale.
    is_document = models.BooleanField()
    received_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.request


class GazetteSearch(models.Model):
    """One company's daily search of The Gazette, which goes by its number but needs no key."""

    entity = models.OneToOneField(Entity, models.CASCADE, primary_key=True, related_name="gazette_search")
    #: A worker that takes it puts this off, so that another takes over if that one dies.
    due_at = models.DateTimeField(default=timezone.now, db_index=True)
    checked_at = models.DateTimeField(null=True)
    failures = models.PositiveIntegerField(default=0)
    error = models.TextField(blank=True)
    #: For each notice read, the name that it gives this company, or null if it is about another.
    notices = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"Search for {self.entity_id}"


class GazettePause(models.Model):
    """The one row that says when any process may next call The Gazette."""

    until = models.DateTimeField(default=timezone.now)
    #: How many times in a row it has asked us to slow down.
    refusals = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"No call before {self.until}"
