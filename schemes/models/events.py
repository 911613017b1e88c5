from datetime import date
from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import Q

from schemes.models.entities import Entity
from schemes.models.schemes import Scheme


class EventQuerySet(models.QuerySet["Event"]):
    def live(self, on: date) -> Self:
        """Those that still bear on the company: not withdrawn, and not so old as to be only history."""
        return self.filter(Q(live_until=None) | Q(live_until__gte=on), withdrawn_on=None, on__lte=on)


class Event(models.Model):
    """Something that befell a company between one set of accounts and the next. It never alters a score."""

    class Severity(models.TextChoices):
        RED = "red"
        AMBER = "amber"
        NOTE = "note"

    class Source(models.TextChoices):
        REGISTER = "companies_house", "Companies House"
        GAZETTE = "gazette", "The Gazette"
        #: Such as its accounts, or a sale that staff entered.
        RECORDS = "records", "Our records"
        PERSON = "person", "A person's note"

    entity = models.ForeignKey(Entity, models.PROTECT, related_name="events")
    #: One of those in `schemes/events/kinds.toml`.
    kind = models.CharField(max_length=64)
    #: Tells it from the company's other events, so that it is never raised twice.
    key = models.CharField(max_length=255)
    on = models.DateField()
    severity = models.CharField(max_length=8, choices=Severity)
    source = models.CharField(max_length=32, choices=Source)
    #: What happened, in a sentence or two.
    text = models.TextField()
    #: Null where it stands until it is withdrawn.
    live_until = models.DateField(null=True)
    withdrawn_on = models.DateField(null=True)
    #: Why, in a sentence.
    withdrawal = models.TextField(blank=True)
    #: Set for a person's note, which only that scheme's people may see.
    scheme = models.ForeignKey(Scheme, models.PROTECT, null=True, related_name="events")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    objects = EventQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["entity", "key"], name="one_event")]
        indexes = [models.Index(fields=["severity", "live_until"], name="live_events")]

    def __str__(self) -> str:
        return f"{self.entity_id} on {self.on}: {self.kind}"
