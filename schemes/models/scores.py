"""Scores, and the rows that say what is still to be scored."""

from functools import cached_property
from typing import Self

from django.db import models
from django.db.models import Q

import scoring
from schemes.models.audit import ChangeSet
from schemes.models.entities import Entity
from schemes.models.superseded import SupersededQuerySet


class Working(models.Model):
    """A `scoring.Score` as JSON. Months with the same facts share one."""

    digest = models.CharField(primary_key=True, max_length=32)
    body = models.TextField()

    def __str__(self) -> str:
        return self.digest


class ScoreQuerySet(SupersededQuerySet["Score"]):
    def current(self) -> Self:
        return self.live().filter(is_month_end=False)

    def month_ends(self) -> Self:
        return self.live().filter(is_month_end=True)


class Score(models.Model):
    """An entity's score at a month end, or its current score since `on`."""

    entity = models.ForeignKey(Entity, models.PROTECT, related_name="scores")
    on = models.DateField()
    is_month_end = models.BooleanField()
    model = models.CharField(max_length=64)
    scorecard = models.PositiveSmallIntegerField(null=True)
    probability = models.FloatField(null=True)
    band = models.PositiveSmallIntegerField(null=True)
    # Copied from the working, so that lists need not open it.
    accounts_period_end = models.DateField(null=True)
    accounts_filed_on = models.DateField(null=True)
    accounts_filed_on_assumed = models.BooleanField(default=False)
    replaced_variables = models.PositiveSmallIntegerField(default=0)
    working = models.ForeignKey(Working, models.PROTECT, db_index=False, related_name="+")
    #: A different score was shown for this month end before.
    is_restated = models.BooleanField(default=False)
    created_at = models.DateTimeField()
    superseded_at = models.DateTimeField(null=True)

    objects = ScoreQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["entity", "on"],
                condition=Q(is_month_end=True, superseded_at=None),
                name="one_live_score_a_month",
            ),
            models.UniqueConstraint(
                fields=["entity"],
                condition=Q(is_month_end=False, superseded_at=None),
                name="one_current_score",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.entity_id} on {self.on}"

    @cached_property
    def result(self) -> scoring.Score:
        return scoring.Score.from_json(self.working.body)


class MonthEnd(models.Model):
    """A month end for which every entity has, or is about to have, a score."""

    on = models.DateField(primary_key=True)

    def __str__(self) -> str:
        return str(self.on)


class ScoringDay(models.Model):
    """A day that the scheduler has opened, and a digest of the rules then in use."""

    on = models.DateField()
    rules = models.CharField(max_length=64, default="")

    def __str__(self) -> str:
        return str(self.on)


class PendingRescore(models.Model):
    """The entity's whole group needs scoring. The row goes in the transaction that stores the scores."""

    entity = models.ForeignKey(Entity, models.CASCADE, related_name="+")
    #: The earliest date whose score may have changed; null for all of them.
    since = models.DateField(null=True)
    #: Null where only time has passed.
    change_set = models.ForeignKey(ChangeSet, models.PROTECT, null=True, related_name="pending")

    def __str__(self) -> str:
        return self.entity_id
