from collections.abc import Mapping
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.text import Truncator

from portal.access.models import User


class Message(models.Model):
    """An email in the outbox. Its body is cleared once it has gone, as it may hold a sign-in link."""

    class Status(models.TextChoices):
        WAITING = "waiting"
        SENT = "sent"
        REFUSED = "refused"
        CANCELLED = "cancelled"
        #: Written to the data folder, for want of a mail server.
        FILED = "filed", "Not sent"
        #: Its address was not confirmed.
        WITHHELD = "withheld"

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
    #: It gives no scheme's or company's name or figure, so it may go to an address that is not confirmed.
    is_nameless = models.BooleanField(default=False, db_default=False)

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

    @classmethod
    def write(
        cls, user: User, subject: str, template: str, context: Mapping[str, Any], **fields: Any
    ) -> "Message":
        """From `template`.txt and `template`.html. It is not saved."""
        context = {**context, "subject": subject, "portal_url": settings.PORTAL_URL}
        return cls(
            user=user,
            subject=Truncator(" ".join(subject.split())).chars(200),
            text=render_to_string(f"{template}.txt", context).strip() + "\n",
            html=render_to_string(f"{template}.html", context),
            **fields,
        )


class Hold(models.Model):
    """The server is refusing the account, so all mail waits. There is one row at most."""

    answer = models.TextField()
    advice = models.TextField()
    refusals = models.PositiveIntegerField()
    since = models.DateTimeField(auto_now_add=True)
    retry_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.answer


# Claiming a message clears its error, so trying these again cannot take one from a worker.
FAILING = Q(status=Message.Status.REFUSED) | (Q(status=Message.Status.WAITING) & ~Q(last_error=""))
