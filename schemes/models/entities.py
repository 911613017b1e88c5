"""Entities and the facts that score them. They change only through `schemes.store`."""

from datetime import date
from enum import StrEnum

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from schemes.models.superseded import SupersededQuerySet
from scoring import facts
from scoring.engine.counting_accounts import precedence
from scoring.facts.rating_scale import AGENCY_NAMES


def _choices(options: type[StrEnum]) -> dict[str, str]:
    return {option.value: option.replace("_", " ").capitalize() for option in options}


class Entity(models.Model):
    reference = models.CharField(primary_key=True, max_length=64)
    name = models.CharField(max_length=255, blank=True)
    #: Until the first date in its `ownership`.
    parent = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="subsidiaries")
    country = models.CharField(max_length=2, default="GB")
    sic_code = models.CharField("SIC code", max_length=255, blank=True)
    not_for_profit = models.BooleanField(default=False)
    special_category = models.BooleanField(default=False)
    credit_model_grade = models.CharField(max_length=8, blank=True)
    charges_known = models.BooleanField(default=False)
    insolvent_on = models.DateField(null=True, blank=True)
    scorecard = models.PositiveSmallIntegerField(null=True, blank=True)
    scorecard_reason = models.TextField(blank=True)
    group_rating_test = models.BooleanField(default=False)
    first_full_accounts_year = models.BooleanField(default=False)

    #: The head of its family, as `scoring.facts.population` defines it, so that a whole family is one query.
    #: Where no member has changed hands, that is the top of its chain of parents.
    group_head = models.ForeignKey("self", models.PROTECT, editable=False, related_name="group_members")
    #: The next day on which its group must be scored, even if no data arrives. Until then its score stands.
    due_on = models.DateField(null=True, editable=False)

    class Meta:
        verbose_name_plural = "entities"

    def __str__(self) -> str:
        return self.name or self.reference


class Ownership(models.Model):
    entity = models.ForeignKey(Entity, models.PROTECT, related_name="ownership")
    owner = models.ForeignKey(Entity, models.PROTECT, null=True, blank=True, related_name="+")
    owned_from = models.DateField()

    class Meta:
        verbose_name = "change of owner"
        verbose_name_plural = "changes of owner"
        constraints = [models.UniqueConstraint(fields=["entity", "owned_from"], name="one_owner_a_day")]

    def __str__(self) -> str:
        return f"{self.entity_id}, owned by {self.owner_id or 'nobody'} from {self.owned_from}"


class Accounts(models.Model):
    """A set of accounts as stated. A figure that is null is unknown."""

    entity = models.ForeignKey(Entity, models.PROTECT, related_name="accounts")
    period_start = models.DateField()
    period_end = models.DateField()
    filed_on = models.DateField()
    filed_on_assumed = models.BooleanField(default=False)
    accounts_type = models.CharField(max_length=8, choices=_choices(facts.AccountsType))
    consolidated = models.BooleanField(default=False)
    currency = models.CharField(max_length=3, default="GBP")
    exchange_rate = models.FloatField(null=True, blank=True)
    #: The European Central Bank's, as it was when the set was stored. It is the source of an equal rate.
    reference_rate = models.FloatField(null=True, editable=False)
    source = models.CharField(
        max_length=32,
        choices=_choices(facts.Source) | {facts.Source.COMPANIES_HOUSE.value: "Companies House"},
    )
    backdated_for_levy = models.BooleanField(default=False)

    turnover = models.FloatField(null=True, blank=True)
    other_income = models.FloatField(null=True, blank=True)
    pre_tax_profit = models.FloatField(null=True, blank=True)
    employee_remuneration = models.FloatField(null=True, blank=True)
    employees = models.FloatField(null=True, blank=True)
    cash = models.FloatField(null=True, blank=True)
    debtors = models.FloatField(null=True, blank=True)
    current_assets = models.FloatField(null=True, blank=True)
    fixed_assets = models.FloatField(null=True, blank=True)
    intangible_assets = models.FloatField(null=True, blank=True)
    total_assets = models.FloatField(null=True, blank=True)
    trade_creditors = models.FloatField(null=True, blank=True)
    current_liabilities = models.FloatField(null=True, blank=True)
    long_term_liabilities = models.FloatField(null=True, blank=True)
    shareholders_funds = models.FloatField(null=True, blank=True)
    retained_earnings = models.FloatField(null=True, blank=True)
    capital_employed = models.FloatField(null=True, blank=True)
    dividends_paid = models.FloatField(null=True, blank=True)
    pension_deficit = models.FloatField(null=True, blank=True)

    #: What the document says, where it was read from one.
    ultimate_parent_named = models.TextField(blank=True, default="", editable=False)
    going_concern_doubt = models.BooleanField(null=True, editable=False)

    #: The file and row that it was read from.
    read_from = models.TextField(blank=True, editable=False)
    #: For a filing, the tag or sum behind each figure.
    origins = models.JSONField(default=dict, editable=False)
    #: For a PDF, each figure's `page`, `box` and `cutting`, as a draft has them.
    spots = models.JSONField(default=dict, editable=False)
    original = models.ForeignKey("Original", models.PROTECT, null=True, editable=False, related_name="+")
    #: The columns that staff have corrected, each with its value as it was supplied.
    corrected = models.JSONField(default=dict, editable=False, encoder=DjangoJSONEncoder)
    #: When the set arrived. A corrected version keeps that time.
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    superseded_at = models.DateTimeField(null=True, editable=False)

    objects = SupersededQuerySet.as_manager()

    class Meta:
        verbose_name_plural = "accounts"
        constraints = [
            models.UniqueConstraint(
                fields=["entity", "period_end", "source", "filed_on", "filed_on_assumed"],
                condition=Q(superseded_at=None),
                name="one_live_set_per_filing",
            )
        ]

    def __str__(self) -> str:
        return f"{self.entity_id} to {self.period_end}"

    @classmethod
    def in_use(cls, reference: str, period_end: date | str) -> "Accounts | None":
        """The set that wins for a period."""
        rivals = Accounts.objects.live().filter(entity=reference, period_end=period_end)
        return max(rivals.order_by("-pk"), key=precedence, default=None)

    def is_in_use(self) -> bool:
        return self.in_use(self.entity_id, self.period_end) == self

    @classmethod
    def newer_than_their_correction(cls) -> "models.QuerySet[Accounts]":
        """Sets that no score uses, because of a correction whose author cannot have seen them."""
        live, source = Accounts.objects.live(), facts.Source.CORRECTION
        corrections = live.filter(entity=OuterRef("entity"), period_end=OuterRef("period_end"), source=source)
        seen = corrections.filter(created_at__gte=OuterRef("created_at"))
        return live.filter(Exists(corrections), ~Exists(seen))


class Charge(models.Model):
    entity = models.ForeignKey(Entity, models.PROTECT, related_name="charges")
    created_on = models.DateField()
    charge_id = models.CharField(max_length=255, blank=True)
    satisfied_on = models.DateField(null=True, blank=True)
    disregard = models.CharField(max_length=32, blank=True, choices=_choices(facts.Disregard))
    original_created_on = models.DateField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["entity", "created_on", "charge_id"], name="one_charge")
        ]

    def __str__(self) -> str:
        return f"{self.entity_id}, charge of {self.created_on}"


class Rating(models.Model):
    entity = models.ForeignKey(Entity, models.PROTECT, related_name="ratings")
    agency = models.CharField(max_length=8, choices={key.value: name for key, name in AGENCY_NAMES.items()})
    kind = models.CharField(max_length=32, choices=_choices(facts.RatingKind))
    rating = models.CharField(max_length=8)
    rated_on = models.DateField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["entity", "agency", "kind", "rated_on"], name="one_rating_a_day"),
            models.UniqueConstraint(
                fields=["entity", "agency", "kind"], condition=Q(rated_on=None), name="one_undated_rating"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.entity_id}, {self.rating} from {self.get_agency_display()}"


class HeadCount(models.Model):
    entity = models.ForeignKey(Entity, models.PROTECT, related_name="head_counts")
    period_end = models.DateField()
    employees = models.FloatField()
    basis = models.CharField(max_length=16, choices=_choices(facts.HeadCountBasis))

    class Meta:
        constraints = [models.UniqueConstraint(fields=["entity", "period_end"], name="one_head_count")]

    def __str__(self) -> str:
        return f"{self.entity_id}, head count at {self.period_end}"


class StandardChange(models.Model):
    entity = models.ForeignKey(Entity, models.PROTECT, related_name="standard_changes")
    period_end = models.DateField()
    figure = models.CharField(
        max_length=32, choices={name: facts.FIGURES[name] for name in facts.CHANGE_FIGURES}
    )
    as_first_stated = models.FloatField()
    as_restated = models.FloatField()
    other_change = models.FloatField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["entity", "period_end", "figure"], name="one_standard_change")
        ]

    def __str__(self) -> str:
        return f"{self.entity_id}, restated {self.figure} at {self.period_end}"


class OutsideScore(models.Model):
    entity = models.ForeignKey(Entity, models.PROTECT, related_name="outside_scores")
    provider = models.CharField(
        max_length=16,
        choices={"ppf": "PPF (official)", "dnb_failure": "D&B Failure Score", "creditsafe": "Creditsafe"},
    )
    scored_on = models.DateField()
    value = models.FloatField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["entity", "provider", "scored_on"], name="one_outside_score")
        ]

    def __str__(self) -> str:
        return f"{self.entity_id}, {self.get_provider_display()} on {self.scored_on}"

    def as_fact(self) -> facts.OutsideScore:
        provider = facts.Provider(self.provider)
        return facts.OutsideScore(provider=provider, scored_on=self.scored_on, value=self.value)
