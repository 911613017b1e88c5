from django.conf import settings
from django.db import models

from schemes.models import Scheme

FIGURES = ("liabilities", "underfunding", "insolvency_risk", "risk_based_levy", "scheme_based_levy", "total")


class Invoice(models.Model):
    """What the PPF charged, as a user copied it. It is compared with our estimate, and never feeds it."""

    scheme = models.ForeignKey(Scheme, models.PROTECT, related_name="invoices")
    levy_year = models.CharField(max_length=7)
    invoiced_on = models.DateField(null=True, blank=True)
    liabilities = models.FloatField(null=True, blank=True)
    underfunding = models.FloatField(null=True, blank=True)
    insolvency_risk = models.FloatField(null=True, blank=True)
    risk_based_levy = models.FloatField(null=True, blank=True)
    scheme_based_levy = models.FloatField(null=True, blank=True)
    total = models.FloatField(null=True, blank=True)
    #: By employer's reference.
    bands = models.JSONField(default=dict, blank=True)
    revision = models.PositiveIntegerField(default=0)
    saved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    saved_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["scheme", "levy_year"], name="one_invoice_a_year")]

    def __str__(self) -> str:
        return f"{self.scheme_id}, invoice for {self.levy_year}"
