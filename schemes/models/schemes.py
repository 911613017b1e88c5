"""Schemes, and the entities that stand behind them. They change only through `schemes.store`."""

from django.db import models

from schemes.models.entities import Entity


class Structure(models.TextChoices):
    SINGLE = "single", "Single employer"
    SEGREGATED = "segregated", "Segregated"
    ASSOCIATED_LMS = "associated_lms", "Last man standing, associated employers"
    NON_ASSOCIATED_LMS = "non_associated_lms", "Last man standing, non-associated employers"


class Scheme(models.Model):
    scheme = models.CharField("scheme id", primary_key=True, max_length=64)
    name = models.CharField(max_length=255, blank=True)
    structure = models.CharField(max_length=32, blank=True, choices=Structure)
    liabilities = models.FloatField(null=True, blank=True)
    underfunding = models.FloatField(null=True, blank=True)

    def __str__(self) -> str:
        return self.name or self.scheme


class Employer(models.Model):
    scheme = models.ForeignKey(Scheme, models.PROTECT, related_name="employers")
    entity = models.ForeignKey(Entity, models.PROTECT, related_name="employments")
    members = models.PositiveBigIntegerField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["scheme", "entity"], name="one_employer_link")]

    def __str__(self) -> str:
        return f"{self.entity_id}, employer in {self.scheme_id}"


class Guarantee(models.Model):
    scheme = models.ForeignKey(Scheme, models.PROTECT, related_name="guarantees")
    entity = models.ForeignKey(Entity, models.PROTECT, related_name="guarantees")
    realisable_recovery = models.FloatField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["scheme", "entity"], name="one_guarantee_link")]

    def __str__(self) -> str:
        return f"{self.entity_id}, guarantor of {self.scheme_id}"
