from django.db import models
from django.urls import reverse

from schemes.models import Scheme
from scoring.wording import day


class IssuedPaper(models.Model):
    """A board paper as the board saw it."""

    #: The database refuses to change or delete a row: see `portal.audit.append_only`.
    is_append_only = True

    scheme = models.ForeignKey(Scheme, models.PROTECT, related_name="issued_papers")
    start = models.DateField()
    end = models.DateField()
    issued_by = models.CharField(max_length=255)
    issued_at = models.DateTimeField(auto_now_add=True)
    pdf = models.BinaryField()
    #: Of all that it says, so that a form that is sent twice keeps one paper.
    digest = models.CharField(max_length=64)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["scheme", "digest"], name="one_issued_paper")]

    def __str__(self) -> str:
        return f"{day(self.start)} to {day(self.end)}"

    def get_absolute_url(self) -> str:
        return reverse("issued_paper", args=[self.scheme_id, self.pk])
