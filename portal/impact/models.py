"""An analysis is its own job: the row says how far it has got, and holds what it found."""

from functools import cached_property

from django.conf import settings
from django.db import models
from pydantic import TypeAdapter

from scoring.impact.sides import Side
from scoring.impact.summary import Summary

SIDES = TypeAdapter(tuple[Side, Side])
SUMMARY = TypeAdapter(Summary)


class Stage(models.TextChoices):
    WAITING = "waiting", "Waiting its turn"
    COMPANIES = "companies", "Scoring the companies"
    SCHEMES = "schemes", "Working out the levies"
    SUMMING = "summing", "Adding up the results"
    FINISHED = "finished", "Finished"
    FAILED = "failed", "Failed"


ENDED = (Stage.FINISHED, Stage.FAILED)


class Analysis(models.Model):
    title = models.TextField()
    #: The rules themselves, so that changing a file alters neither a run nor the meaning of its results.
    #: They and the results are JSON as text, since PostgreSQL would otherwise reorder their keys.
    rules = models.TextField()
    #: The year before whose April both sides' twelve months end. Null where each uses its own.
    same_months = models.PositiveSmallIntegerField(null=True)
    started_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    stage = models.CharField(max_length=16, choices=Stage, default=Stage.WAITING)
    #: The last group head or scheme that this stage has done.
    cursor = models.CharField(max_length=255, blank=True)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    #: How many slices are stored. Of two workers that do the same one, only the first finds this as it was.
    slices = models.PositiveIntegerField(default=0)
    #: At the next slice. Above 0, a worker has it or has died with it.
    attempts = models.PositiveSmallIntegerField(default=0)
    worked_at = models.DateTimeField(null=True)
    #: The latest change to the records when it began, and when it last read them.
    first_change = models.PositiveBigIntegerField(default=0)
    last_change = models.PositiveBigIntegerField(default=0)

    #: Each side's median rates, for employers with no score.
    medians = models.JSONField(default=list)
    unconfirmed = models.JSONField(default=list)
    results = models.TextField(blank=True)
    error = models.TextField(blank=True)

    class Meta:
        verbose_name_plural = "analyses"

    def __str__(self) -> str:
        return self.title

    @cached_property
    def sides(self) -> tuple[Side, Side]:
        return SIDES.validate_json(self.rules)

    @cached_property
    def summary(self) -> Summary:
        return SUMMARY.validate_json(self.results)

    @property
    def is_running(self) -> bool:
        return self.stage not in ENDED

    @property
    def saw_changes(self) -> bool:
        return self.first_change != self.last_change


class CompanyResult(models.Model):
    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="companies", db_index=False)
    reference = models.CharField(max_length=255)
    name = models.TextField()
    sic_code = models.TextField()
    scorecard = models.PositiveSmallIntegerField(null=True)
    mean_before = models.FloatField(null=True)
    mean_after = models.FloatField(null=True)
    band_before = models.PositiveSmallIntegerField(null=True)
    band_after = models.PositiveSmallIntegerField(null=True)
    #: Each side's `Reading`.
    readings = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["analysis", "reference"], name="one_company_result")]

    def __str__(self) -> str:
        return self.name or self.reference


class SchemeResult(models.Model):
    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="schemes", db_index=False)
    scheme = models.CharField(max_length=255)
    name = models.TextField()
    scorecard = models.PositiveSmallIntegerField(null=True)
    #: In pence, or null where it cannot be worked out.
    before = models.BigIntegerField(null=True)
    after = models.BigIntegerField(null=True)
    #: The second side's `Charge`.
    fixed = models.FloatField(default=0)
    at_one = models.FloatField(default=0)
    cap = models.FloatField(default=0)
    #: Why it is left out.
    needs = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["analysis", "scheme"], name="one_scheme_result")]

    def __str__(self) -> str:
        return self.name or self.scheme

    @property
    def change(self) -> int | None:
        return None if self.before is None or self.after is None else self.after - self.before
