from django.db import models

from schemes.models import Draft, PdfJob


class Rank(models.IntegerChoices):
    URGENT = 0
    ORDINARY = 1
    #: Later accounts are held, and it is not known to move a score.
    OLD = 2


class Triage(models.Model):
    """A draft's place in the queue, kept so that the queue need not score each one."""

    draft = models.OneToOneField(Draft, models.CASCADE, primary_key=True, related_name="triage")
    rank = models.PositiveSmallIntegerField(choices=Rank)
    #: What is worrying about it, in sentences for staff.
    reasons = models.JSONField(default=list)
    #: It holds for the records as this change set left them, and for this day. Null once the draft changes.
    latest_change_set = models.PositiveBigIntegerField()
    made_on = models.DateField(null=True)
    #: When staff were last emailed about it.
    told_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"Triage of draft {self.pk}"


class ToldRefusal(models.Model):
    """Staff have been emailed about a PDF that was refused and has no draft."""

    job = models.OneToOneField(PdfJob, models.CASCADE, primary_key=True, related_name="told")
    told_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Email about PDF {self.pk}"
