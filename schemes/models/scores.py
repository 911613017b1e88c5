"""Scores, and the rows that say what is still to be scored."""

from datetime import date, timedelta
from functools import cached_property
from typing import Self

from django.db import models
from django.db.models import Q

import scoring
from schemes.models.audit import ChangeSet
from schemes.models.entities import Entity
from schemes.models.superseded import SupersededQuerySet
from schemes.month_ends import uk_today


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

    entity = models.ForeignKey(Entity, models.PROTECT, db_index=False, related_name="scores")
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
    #: One to a line, naming no company but its owners.
    cautions = models.TextField(blank=True, default="")
    is_in_doubt = models.BooleanField(default=False)
    owner_is_insolvent = models.BooleanField(default=False)
    # Stored in the same transaction, and never deleted. A constraint would lock a row at random for each
    # score written, which makes a month end grow faster than the number of entities.
    working = models.ForeignKey(
        Working, models.PROTECT, db_index=False, db_constraint=False, related_name="+"
    )
    #: A different score was shown for this month end before.
    is_restated = models.BooleanField(default=False)
    #: What a month end's score was before any revision or correction, where that differs.
    first_probability = models.FloatField(null=True)
    first_band = models.PositiveSmallIntegerField(null=True)
    created_at = models.DateTimeField()
    superseded_at = models.DateTimeField(null=True)

    objects = ScoreQuerySet.as_manager()

    class Meta:
        indexes = [
            # The foreign key's own index would come with a second, for LIKE, which nothing uses.
            models.Index(fields=["entity"], name="scores_of_an_entity"),
            # For long lists. An ordinary month end writes to neither.
            models.Index(
                fields=["band"], condition=Q(is_month_end=False, superseded_at=None), name="current_bands"
            ),
            models.Index(
                fields=["entity"],
                condition=Q(first_band__isnull=False, superseded_at=None),
                name="restated_scores",
            ),
        ]
        constraints = [
            # The date comes first, so that a month end adds to the end of the index and not to every page.
            models.UniqueConstraint(
                fields=["on", "entity"],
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

    @classmethod
    def current(cls) -> date:
        """The day that current scores are for. It trails the clock until the scheduler has run."""
        return cls.objects.values_list("on", flat=True).last() or uk_today()


def checked_on(due_on: date | None, scoring_day: date) -> date:
    """The last day for which an entity's current score is known to be right."""
    return min(due_on - timedelta(days=1), scoring_day) if due_on else scoring_day


class PendingRescore(models.Model):
    """The entity's whole group needs scoring. The row goes in the transaction that stores the scores."""

    entity = models.ForeignKey(Entity, models.CASCADE, related_name="+")
    #: The earliest date whose score may have changed; null for all of them.
    since = models.DateField(null=True)
    #: Null where only time has passed.
    change_set = models.ForeignKey(ChangeSet, models.PROTECT, null=True, related_name="pending")

    def __str__(self) -> str:
        return self.entity_id
