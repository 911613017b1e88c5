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


class OwnerQuestionQuerySet(models.QuerySet["OwnerQuestion"]):
    def open(self) -> Self:
        return self.filter(answered_at=None)


class OwnerQuestion(models.Model):
    """Who owns a company, where the register does not settle it. Its score has a caution while it is open."""

    class Kind(models.TextChoices):
        JOINT = "joint"
        OVERSEAS = "overseas"
        UNMATCHED = "unmatched"
        LOOP = "loop"
        TOO_LONG = "too_long"
        CLASH = "clash"
        NAMED = "named"
        UNREAD = "unread"

    class Answer(models.TextChoices):
        ACCEPT = "accept", "Accept the register's"
        KEEP = "keep", "Keep ours"
        RECORD = "record", "Record an owner"

    entity = models.ForeignKey(Entity, models.PROTECT, related_name="owner_questions")
    kind = models.CharField(max_length=16, choices=Kind)
    #: What is in doubt, in a sentence or two.
    finding = models.TextField()
    #: The `RegisterOwners.digest` that it was asked about. It is asked once for each.
    digest = models.CharField(max_length=32)
    #: The register's answer, if it has one: `owner` (null for none), `name`, `country` and `owned_from`.
    proposed = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    created_at = models.DateTimeField(auto_now_add=True)
    answer = models.CharField(max_length=8, choices=Answer, blank=True)
    answered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    answered_at = models.DateTimeField(null=True)

    objects = OwnerQuestionQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["entity"], condition=models.Q(answered_at=None), name="one_open_owner_question"
            )
        ]

    def __str__(self) -> str:
        return f"Who owns {self.entity_id}?"


class RegisterOwners(models.Model):
    """What the register last said of a company's owners, so that a change can be told from a clash."""

    entity = models.OneToOneField(Entity, models.CASCADE, primary_key=True, related_name="register_owners")
    #: Of its present corporate owners. Blank until they have been read.
    digest = models.CharField(max_length=32, blank=True)
    has_agreed = models.BooleanField(default=False)
    #: The last owner on which the register and our records agreed. Blank for none.
    agreed = models.CharField(max_length=64, blank=True)
    #: How many owners up it was found, from a company that somebody added.
    steps = models.PositiveSmallIntegerField(default=0)
    #: Its own, each with the day that it gave it up, as its subsidiaries' accounts may still use one.
    former_names = models.JSONField(default=list)

    class Meta:
        verbose_name_plural = "register owners"

    def __str__(self) -> str:
        return f"Owners of {self.entity_id}"
