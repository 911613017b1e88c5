from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse

from portal.mail.models import Message
from schemes.models import Entity, Event, Scheme


class Frequency(models.TextChoices):
    AT_ONCE = "at_once", "Email me at once"
    DAILY = "daily", "Email me a digest at 7am each day"
    WEEKLY = "weekly", "Email me a digest at 7am each Monday"
    NEVER = "never", "No email: list them in the portal only"


class Subscription(models.Model):
    """What one user wants to hear about a scheme's entities, or about one entity, which then overrides."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="subscriptions")
    scheme = models.ForeignKey(Scheme, models.CASCADE, null=True, blank=True, related_name="+")
    entity = models.ForeignKey(Entity, models.CASCADE, null=True, blank=True, related_name="+")

    score_change = models.BooleanField("New data changes the score", default=False)
    band_change = models.BooleanField("The band changes", default=False)
    move_percent = models.FloatField(
        "The score moves by more than this percentage",
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
        help_text="Of what it was: from 0.4% to 0.5% is a move of 25.",
    )
    threshold_percent = models.FloatField(
        "The score crosses this level, in per cent",
        null=True,
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(100)],
        help_text="In either direction. 1 is a 1 in 100 chance.",
    )
    new_accounts = models.BooleanField("New accounts arrive", default=False)
    new_charge = models.BooleanField("A new mortgage or charge is registered", default=False)
    scorecard_or_parent = models.BooleanField("Its owner or its scorecard changes", default=False)
    overdue_accounts = models.BooleanField("Accounts become overdue", default=False)
    insolvency = models.BooleanField("It, or any of its owners, becomes insolvent", default=False)
    events = models.BooleanField(
        "A red or amber event is found, such as a winding-up petition", default=False
    )
    outside_score = models.BooleanField("A PPF, D&B or Creditsafe score changes", default=False)
    trigger_breach = models.BooleanField("A trigger in the monitoring plan is breached", default=False)
    frequency = models.CharField(
        "How to tell me", max_length=16, choices=Frequency, default=Frequency.AT_ONCE
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["user", "scheme"], name="one_subscription_per_scheme"),
            models.UniqueConstraint(fields=["user", "entity"], name="one_subscription_per_entity"),
            models.CheckConstraint(
                condition=Q(scheme=None, entity__isnull=False) | Q(scheme__isnull=False, entity=None),
                name="subscription_has_one_subject",
            ),
        ]

    def __str__(self) -> str:
        return str(self.scheme or self.entity)


class Alert(models.Model):
    """One thing that one user is told."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="alerts")
    entity = models.ForeignKey(Entity, models.CASCADE, related_name="+")
    #: Set where the alert is a scheme's own business, such as a breach of its triggers.
    scheme = models.ForeignKey(Scheme, models.CASCADE, null=True, related_name="+")
    #: Follows the entity's name: "weakened from band 4 to band 6".
    headline = models.CharField(max_length=255)
    #: Sentences that say what happened and why.
    lines = models.JSONField(default=list)
    #: The higher comes first in an email.
    urgency = models.SmallIntegerField(default=0)
    is_about_outside_scores = models.BooleanField(default=False)
    event = models.ForeignKey(Event, models.CASCADE, null=True, related_name="+")
    #: An upgrade caused it. All such alerts go in one email, once everything has been rescored.
    is_change_of_method = models.BooleanField(default=False)
    #: It takes back news of a breach, so no decision is called for.
    is_withdrawal = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)
    read_at = models.DateTimeField(null=True)
    #: Null where it is not to be emailed.
    email_at = models.DateTimeField(null=True, db_index=True)
    message = models.ForeignKey(Message, models.PROTECT, null=True, related_name="alerts")

    def __str__(self) -> str:
        return f"{self.entity}: {self.headline}"

    def get_absolute_url(self) -> str:
        if self.scheme_id and not self.event_id:
            return reverse("scheme", args=[self.scheme_id])
        return reverse("outside_scores" if self.is_about_outside_scores else "entity", args=[self.entity_id])

    @property
    def next_step(self) -> str:
        """What its link leads to."""
        if self.event_id:
            return "See the company"
        if self.scheme_id:
            return "See the scheme" if self.is_withdrawal else "Record your decision"
        return "See the outside scores" if self.is_about_outside_scores else "See the score and its working"
