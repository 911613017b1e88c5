"""A scheme's triggers, their breaches, actions, and the log. All but triggers keep their own words."""

from collections import defaultdict

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.urls import reverse

from portal.monitoring.indicators import EVENTS, INDICATORS, Indicator
from schemes.models import Entity, Scheme
from schemes.month_ends import uk_today
from scoring.wording import number

LONGEST_TEXT = 4000
#: Stands as the maker of the decision on a breach that closed when its company left the scheme.
PORTAL = "the portal"


class Level(models.IntegerChoices):
    WITHIN = 0, "Within"
    AMBER = 1, "Amber"
    RED = 2, "Red"


class Basis(models.TextChoices):
    FALL = "fall", "A fall since the previous accounts, in per cent"
    LEVEL = "level", "An amount, in pounds"


class Agreement(models.Model):
    """Whether the board has agreed a plan that it was given. A plan with no row is the scheme's own work."""

    scheme = models.OneToOneField(Scheme, models.CASCADE, primary_key=True, related_name="+")
    #: Null until it has.
    agreed_on = models.DateField(null=True)

    def __str__(self) -> str:
        return f"The plan of {self.scheme_id}: {'agreed' if self.agreed_on else 'not yet agreed'}"


class TriggerQuerySet(models.QuerySet["Trigger"]):
    def by_scheme(self) -> "defaultdict[str, list[Trigger]]":
        plans = defaultdict(list)
        for trigger in self.select_related("scheme"):
            plans[trigger.scheme_id].append(trigger)
        return plans


class Trigger(models.Model):
    #: All that it says, apart from whose it is.
    TERMS = ("indicator", "basis", "amber", "amber_action", "red", "red_action")

    scheme = models.ForeignKey(Scheme, models.CASCADE, related_name="triggers")
    #: Null for all of the scheme's companies. A company's own takes the place of that one.
    entity = models.ForeignKey(Entity, models.CASCADE, null=True, blank=True, related_name="+")
    indicator = models.CharField(max_length=64)
    basis = models.CharField("What to measure", max_length=8, choices=Basis, default=Basis.LEVEL)
    amber = models.FloatField("Amber level")
    amber_action = models.TextField("Agreed action at amber", max_length=LONGEST_TEXT)
    red = models.FloatField("Red level")
    red_action = models.TextField("Agreed action at red", max_length=LONGEST_TEXT)

    objects = TriggerQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["scheme", "indicator", "entity"], name="one_company_trigger"),
            models.UniqueConstraint(
                fields=["scheme", "indicator"], condition=Q(entity=None), name="one_scheme_trigger"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.watches.noun} trigger for {self.entity or 'all companies'}"

    @property
    def watches(self) -> Indicator:
        return INDICATORS[self.indicator]

    @property
    def is_fall(self) -> bool:
        return self.basis == Basis.FALL

    def reaches(self, value: float, limit: float) -> bool:
        value = round(value, 9)  # So that a figure exactly at the level is not missed by a rounding error.
        return value >= limit if self.is_fall or self.watches.higher_is_worse else value <= limit

    def rule(self, limit: float) -> str:
        if self.indicator == EVENTS:
            return f"any {self.watches.show_level(limit)}"
        if self.is_fall:
            return f"a fall of {number(limit)}% or more"
        return f"{self.watches.show_level(limit)} or {'higher' if self.watches.higher_is_worse else 'lower'}"

    @property
    def amber_rule(self) -> str:
        return self.rule(self.amber)

    @property
    def red_rule(self) -> str:
        return self.rule(self.red)

    def clean(self) -> None:
        if self.is_fall and self.watches.read_previous is None:
            raise ValidationError(f"{self.watches.label} cannot be measured as a fall.")
        limits = {name: value for name in ("amber", "red") if (value := getattr(self, name)) is not None}
        if problems := {name: text for name, value in limits.items() if (text := self._problem(value))}:
            raise ValidationError(problems)
        if len(limits) == 2 and self.reaches(self.amber, self.red):
            way = "higher" if self.is_fall or self.watches.higher_is_worse else "lower"
            raise ValidationError({"red": f"Red must be worse than amber, so enter a {way} number."})

    def _problem(self, limit: float) -> str | None:
        watches = self.watches
        if self.is_fall:
            return None if 0 < limit <= 1000 else "Enter a fall as a percentage above 0, and up to 1,000."
        if limit < watches.lowest:
            return f"Enter {number(watches.lowest)} or more."
        if limit > watches.highest:
            return f"Enter {number(watches.highest)} or less."
        return "Enter a whole number." if watches.is_whole and limit != int(limit) else None


class BreachQuerySet(models.QuerySet["Breach"]):
    def open(self) -> "BreachQuerySet":
        """The most serious first."""
        return self.filter(decided_on=None, withdrawn_on=None).order_by(
            "-level", "-last_level", "company", "pk"
        )


class Breach(models.Model):
    """One company's breach of one trigger. It is open until it is decided on, closed or withdrawn."""

    scheme = models.ForeignKey(Scheme, models.PROTECT, related_name="breaches")
    entity = models.ForeignKey(Entity, models.PROTECT, related_name="+")
    company = models.CharField(max_length=255)
    indicator = models.CharField(max_length=64)
    opened_on = models.DateField()
    #: Of the accounts that it was first found on.
    period_end = models.DateField(null=True)
    #: When a correction showed that it came of an error in our records.
    withdrawn_on = models.DateField(null=True)

    #: The worst that it has been, with what was found and what the plan then said to do.
    level = models.PositiveSmallIntegerField(choices=Level)
    finding = models.TextField()
    action = models.TextField()
    #: What has happened to it since, if anything.
    update = models.TextField(blank=True)
    #: Goes up with each piece of bad news, so that nobody decides on a breach that they have not seen.
    revision = models.PositiveIntegerField(default=1)

    #: From the last check that could be made. The next is compared with these.
    last_level = models.PositiveSmallIntegerField(choices=Level)
    last_period_end = models.DateField(null=True)
    #: False once a later breach of the same trigger has opened.
    is_latest = models.BooleanField(default=True)

    decision = models.TextField(blank=True)
    decided_on = models.DateField(null=True)
    decided_by = models.CharField(max_length=255, blank=True)
    recorded_by = models.CharField(max_length=255, blank=True)
    recorded_on = models.DateField(null=True)

    objects = BreachQuerySet.as_manager()

    class Meta:
        verbose_name_plural = "breaches"
        constraints = [
            models.UniqueConstraint(
                fields=["scheme", "entity", "indicator"],
                condition=Q(is_latest=True),
                name="one_latest_breach",
            )
        ]

    def __str__(self) -> str:
        return f"{self.company}: {INDICATORS[self.indicator].noun}"

    def get_absolute_url(self) -> str:
        return reverse("breach", args=[self.scheme_id, self.pk])

    @property
    def label(self) -> str:
        return INDICATORS[self.indicator].label

    @property
    def is_open(self) -> bool:
        return self.decided_on is None and self.withdrawn_on is None

    @property
    def is_closed_unasked(self) -> bool:
        return self.decided_by == self.recorded_by == PORTAL


class ActionQuerySet(models.QuerySet["Action"]):
    def open(self) -> "ActionQuerySet":
        """The soonest due first."""
        return self.filter(done_on=None).order_by("due_on", "pk")


class Action(models.Model):
    """Something that a decision calls for. It is open until it is marked as done."""

    scheme = models.ForeignKey(Scheme, models.PROTECT, related_name="actions")
    #: Those that the decision covered.
    breaches = models.ManyToManyField(Breach, related_name="actions")
    text = models.TextField()
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    due_on = models.DateField()
    done_on = models.DateField(null=True)
    done_by = models.CharField(max_length=255, blank=True)
    #: The last day on which anybody was emailed about it.
    chased_on = models.DateField(default=uk_today)

    objects = ActionQuerySet.as_manager()

    def __str__(self) -> str:
        return self.text

    def get_absolute_url(self) -> str:
        return reverse("action", args=[self.scheme_id, self.pk])

    @property
    def is_overdue(self) -> bool:
        return self.done_on is None and self.due_on < uk_today()


class LogEntry(models.Model):
    """A change to the plan, or a step in a breach or an action. It is never edited."""

    scheme = models.ForeignKey(Scheme, models.PROTECT, related_name="monitoring_log")
    breach = models.ForeignKey(Breach, models.PROTECT, null=True, related_name="log")
    text = models.TextField()
    #: Blank where the portal's own check found it.
    actor = models.CharField(max_length=512, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name_plural = "log entries"

    def __str__(self) -> str:
        return self.text

    @property
    def headline(self) -> str:
        return self.text.partition("\n")[0]
