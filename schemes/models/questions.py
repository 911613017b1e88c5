from typing import Self

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models

from schemes.models.entities import Entity


class QuestionQuerySet(models.QuerySet["Question"]):
    def open(self) -> Self:
        return self.filter(answered_at=None)


class Question(models.Model):
    """Something about a set of accounts that only a person can settle. Yes corrects the set to `proposed`."""

    class Kind(models.TextChoices):
        CORRECTION_HOLDS = "correction_holds", "Does the correction still hold?"
        IS_FULL = "is_full", "Are these full accounts?"

    entity = models.ForeignKey(Entity, models.PROTECT, related_name="questions")
    period_end = models.DateField()
    kind = models.CharField(max_length=32, choices=Kind)
    #: Under the columns of the accounts table.
    proposed = models.JSONField(encoder=DjangoJSONEncoder)
    created_at = models.DateTimeField(auto_now_add=True)
    answer = models.BooleanField(null=True)
    answered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    answered_at = models.DateTimeField(null=True)

    objects = QuestionQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.entity_id} to {self.period_end}: {self.get_kind_display()}"
