from django.db import models

from schemes.models import Entity, Original, Scheme


class Candidate(models.Model):
    """A company, or a PDF of one's accounts, that was given for a scheme. The row goes once staff confirm."""

    scheme = models.ForeignKey(Scheme, models.CASCADE, related_name="candidates")
    entity = models.ForeignKey(Entity, models.CASCADE, null=True, related_name="+")
    #: Whose it is, nobody knows until it has been read.
    pdf = models.ForeignKey(Original, models.CASCADE, null=True, related_name="+")

    def __str__(self) -> str:
        return f"{self.entity or self.pdf}, for {self.scheme_id}"
