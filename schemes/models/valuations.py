"""A scheme's funding over time, as its actuary reports it. The levy never reads these."""

from django.db import models

from schemes.models.schemes import Scheme


class Valuation(models.Model):
    class Basis(models.TextChoices):
        TECHNICAL_PROVISIONS = "technical_provisions", "Ongoing (technical provisions)"
        LOW_DEPENDENCY = "low_dependency", "Low dependency"
        BUY_OUT = "buy_out", "Buy-out (solvency)"
        PPF = "ppf", "PPF (section 179)"
        ACCOUNTING = "accounting", "Company accounting"

    scheme = models.ForeignKey(Scheme, models.PROTECT, related_name="valuations")
    valued_on = models.DateField()
    basis = models.CharField(max_length=32, choices=Basis)
    assets = models.FloatField()
    liabilities = models.FloatField()
    yearly_contributions = models.FloatField(null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["scheme", "valued_on", "basis"], name="one_valuation_a_day")
        ]

    def __str__(self) -> str:
        return f"{self.scheme_id}, valuation at {self.valued_on}"

    @property
    def deficit(self) -> float:
        """Negative for a surplus."""
        return self.liabilities - self.assets
