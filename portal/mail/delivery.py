"""Takes mail from the outbox to the mail server.

A message is marked as sent only after the server accepts it. So none is lost, and one is repeated only if
the worker dies, or the connection drops, between the server accepting it and that being recorded.
"""

import smtplib
from datetime import timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMultiAlternatives
from django.db.models import F, QuerySet
from django.utils import timezone

from portal.access.visibility import may_see_all
from portal.mail.models import Message

#: How long a worker has to send a message that it has claimed, before another may try.
LEASE = timedelta(minutes=5)
FIRST_WAIT = timedelta(seconds=5)
LONGEST_WAIT = timedelta(minutes=15)
BATCH = 20


def due() -> QuerySet[Message]:
    return Message.objects.filter(status=Message.Status.WAITING, next_attempt_at__lte=timezone.now())


def send_due() -> bool:
    """Sends some of what is due, and says whether to come straight back for more."""
    messages = list(due().select_related("user").order_by("next_attempt_at", "pk")[:BATCH])
    for message in messages:
        claim = due().filter(pk=message.pk, attempts=message.attempts)
        is_ours = claim.update(
            attempts=F("attempts") + 1, next_attempt_at=timezone.now() + LEASE, last_error=""
        )
        if is_ours and not _attempt(message):
            return False  # The server is down, and waiting on it for each message would hold up the worker.
    return len(messages) == BATCH


def _attempt(message: Message) -> bool:
    row = Message.objects.filter(pk=message.pk)
    if not may_see_all(message.user, message.schemes, message.entities):
        row.update(status=Message.Status.CANCELLED, text="", html="")
        return True
    try:
        _email(message).send()
    except (OSError, ValueError) as error:
        cause = f"{type(error).__name__}: {error}"
        if _is_final(error):
            row.update(status=Message.Status.REFUSED, last_error=cause)
            return True
        wait = min(FIRST_WAIT * 2 ** min(message.attempts, 20), LONGEST_WAIT)
        row.update(next_attempt_at=timezone.now() + wait, last_error=cause)
        return False
    row.update(status=Message.Status.SENT, sent_at=timezone.now(), text="", html="")
    return True


def _is_final(error: Exception) -> bool:
    """Whether the fault is in this one message, so that sending it again cannot help."""
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return all(code >= 500 for code, _ in error.recipients.values())
    return isinstance(error, ValueError) or (
        isinstance(error, smtplib.SMTPDataError) and error.smtp_code >= 500
    )


def _email(message: Message) -> EmailMultiAlternatives:
    headers = {
        "Message-ID": f"<{message.token}@{urlsplit(settings.PORTAL_URL).hostname}>",
        "Auto-Submitted": "auto-generated",
        **message.headers,
    }
    email = EmailMultiAlternatives(message.subject, message.text, to=[message.user.email], headers=headers)
    email.attach_alternative(message.html, "text/html")
    return email
