from uuid import uuid4

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone


class Message(models.Model):
    """An email in the outbox. Its body is cleared once it has gone, as it may hold a sign-in link."""

    class Status(models.TextChoices):
        WAITING = "waiting"
        SENT = "sent"
        REFUSED = "refused"
        CANCELLED = "cancelled"

    #: The same on every attempt, so that a mail program can recognise a repeat.
    token = models.UUIDField(default=uuid4, editable=False)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    subject = models.CharField(max_length=255)
    text = models.TextField()
    html = models.TextField(blank=True)
    headers = models.JSONField(default=dict)
    #: The ids of what it speaks of. It is cancelled if the user can no longer see them all.
    schemes = models.JSONField(default=list)
    entities = models.JSONField(default=list)

    status = models.CharField(max_length=16, choices=Status, default=Status.WAITING)
    attempts = models.PositiveIntegerField(default=0)
    next_attempt_at = models.DateTimeField(default=timezone.now)
    last_error = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    sent_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(fields=["status", "next_attempt_at"])]

    def __str__(self) -> str:
        return self.subject


# Claiming a message clears its error, so trying these again cannot take one from a worker.
FAILING = Q(status=Message.Status.REFUSED) | (Q(status=Message.Status.WAITING) & ~Q(last_error=""))
