"""A scheme's figures for particular levy years. Where a year has none, its standing figures serve."""

from django.db import models

from schemes.models.entities import Entity
from schemes.models.schemes import Scheme, Structure


class _ForYear(models.Model):
    scheme = models.ForeignKey(Scheme, models.PROTECT, related_name="+")
    levy_year = models.CharField(max_length=7)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.scheme_id}, {self._meta.verbose_name} for {self.levy_year}"


class Funding(_ForYear):
    structure = models.CharField(max_length=32, blank=True, choices=Structure)
    liabilities = models.FloatField(null=True, blank=True)
    underfunding = models.FloatField(null=True, blank=True)
    deficit_contributions = models.FloatField(null=True, blank=True)

    class Meta:
        verbose_name_plural = "funding"
        constraints = [models.UniqueConstraint(fields=["scheme", "levy_year"], name="one_funding_a_year")]


class MemberCount(_ForYear):
    entity = models.ForeignKey(Entity, models.PROTECT, related_name="+")
    members = models.PositiveBigIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["scheme", "entity", "levy_year"], name="one_count_a_year")
        ]


class Certification(_ForYear):
    """The trustees certify that a guarantor could pay the realisable recovery (2014 consultation 9.3.9)."""

    entity = models.ForeignKey(Entity, models.PROTECT, related_name="+")
    realisable_recovery = models.FloatField(null=True, blank=True)
    certified_on = models.DateField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["scheme", "entity", "levy_year"], name="one_certification_a_year")
        ]


class AssetBacked(_ForYear):
    arrangement = models.CharField(max_length=255)
    present_value = models.FloatField(null=True, blank=True)
    insolvency_value = models.FloatField(null=True, blank=True)
    payments_made = models.FloatField(null=True, blank=True)
    uk_property = models.BooleanField("UK property", default=False)
    certified_on = models.DateField(null=True, blank=True)

    class Meta:
        verbose_name = "asset-backed contribution"
        constraints = [
            models.UniqueConstraint(
                fields=["scheme", "levy_year", "arrangement"], name="one_arrangement_a_year"
            )
        ]
