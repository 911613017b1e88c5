"""Takes mail from the outbox to the mail server.

A message is marked as sent only after the server accepts it. So none is lost, and one is repeated only if
the worker dies, or the connection drops, between the server accepting it and that being recorded.
"""

from contextlib import closing
from dataclasses import replace
from datetime import timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMultiAlternatives, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from portal.access.models import User
from portal.access.visibility import may_see_all
from portal.mail import failures, holds
from portal.mail.backends import FolderBackend, ServerBackend
from portal.mail.failures import Cause, Failure
from portal.mail.models import Message

#: How long a worker has to send a message that it has claimed, before another may try.
LEASE = timedelta(minutes=5)
FIRST_WAIT = timedelta(seconds=5)
LONGEST_WAIT = timedelta(minutes=15)
BATCH = 20
#: Someone whose mail is being withheld is told so no more often than this, unless it is an alert.
BETWEEN_NUDGES = timedelta(days=7)
#: A person is waiting for the page.
TEST_TIMEOUT_SECONDS = 10


def due() -> QuerySet[Message]:
    return Message.objects.filter(status=Message.Status.WAITING, next_attempt_at__lte=timezone.now())


def send_due() -> bool:
    """Sends some of what is due, on one sign-in, and says whether to come straight back for more."""
    # The least tried go first, so that one which always draws a refusal cannot keep the rest waiting.
    messages = list(due().select_related("user").order_by("attempts", "next_attempt_at", "pk")[:BATCH])
    if not messages:
        if holds.current() and not Message.objects.filter(status=Message.Status.WAITING).exists():
            holds.lift()
        return False
    if not holds.may_send():
        return False
    with closing(get_connection()) as connection:
        for message in messages:
            claim = due().filter(pk=message.pk, attempts=message.attempts)
            is_ours = claim.update(
                attempts=F("attempts") + 1, next_attempt_at=timezone.now() + LEASE, last_error=""
            )
            if is_ours and not _attempt(message, connection):
                return False  # Waiting on such a server for each message would hold up the worker.
    return len(messages) == BATCH


def send_test(address: str) -> str | Failure:
    """Sends at once, even during a hold, which success lifts. Returns the server's answer."""
    message = Message.write(
        User(email=address), "A test message from the Pension Score Portal", "mail/test", {}
    )
    with closing(ServerBackend(timeout=TEST_TIMEOUT_SECONDS)) as connection:
        if failure := _send(message, connection):
            return failure
        holds.lift()
        return failures.in_words(*connection.answer, connection.secrets)


def _attempt(message: Message, connection: BaseEmailBackend) -> bool:
    """Says whether to go on to the next."""
    row, user = Message.objects.filter(pk=message.pk), message.user
    if not may_see_all(user, message.schemes, message.entities):
        row.update(status=Message.Status.CANCELLED, text="", html="")
    elif not (user.is_address_confirmed or message.is_nameless):
        with transaction.atomic():
            row.update(status=Message.Status.WITHHELD, text="", html="")
            _nudge(message)
    elif failure := _send(message, connection):
        return _record(message, failure)
    else:
        status = Message.Status.FILED if isinstance(connection, FolderBackend) else Message.Status.SENT
        row.update(status=status, sent_at=timezone.now(), text="", html="")
        holds.lift()
    return True


def _record(message: Message, failure: Failure) -> bool:
    row, now = Message.objects.filter(pk=message.pk), timezone.now()
    sent_since_last_try = Message.objects.filter(sent_at__gt=message.next_attempt_at)
    if failure.cause == Cause.RELAY and message.last_error and sent_since_last_try.exists():
        failure = replace(failure, cause=Cause.MESSAGE)
    if failure.concerns_account:
        holds.place(failure)
        row.update(next_attempt_at=now, last_error=failure.words)
    elif failure.is_temporary:
        wait = min(FIRST_WAIT * 2 ** min(message.attempts, 20), LONGEST_WAIT)
        row.update(next_attempt_at=now + wait, last_error=failure.words)
    else:
        row.update(status=Message.Status.REFUSED, last_error=failure.words)
    return failure.cause == Cause.MESSAGE


def _send(message: Message, connection: BaseEmailBackend) -> Failure | None:
    is_connected = False
    try:
        connection.open()
        is_connected = True
        connection.send_messages([_email(message)])
    except (OSError, ValueError) as error:
        connection.close()
        return failures.understand(
            error, is_connected=is_connected, secrets=getattr(connection, "secrets", ())
        )
    return None


def _nudge(withheld: Message) -> None:
    """Silence would be taken to mean that there is no news."""
    user, is_alert = withheld.user, withheld.alerts.exists()
    subject = f"There is {'an alert' if is_alert else 'news'} for you in the Pension Score Portal"
    told = Message.objects.filter(user=user, is_nameless=True).exclude(status=Message.Status.FILED)
    if is_alert:
        told = told.filter(subject=subject, status=Message.Status.WAITING)
    else:
        told = told.filter(created_at__gt=timezone.now() - BETWEEN_NUDGES)
    if settings.EMAIL_URL and not told.exists():
        # An alert's headers let a stranger, whose address was typed by mistake, stop these.
        fields = {"is_nameless": True, "headers": withheld.headers}
        Message.write(user, subject, "mail/withheld", {"person": user}, **fields).save()


def _email(message: Message) -> EmailMultiAlternatives:
    headers = {
        "Message-ID": f"<{message.token}@{urlsplit(settings.PORTAL_URL).hostname}>",
        "Auto-Submitted": "auto-generated",
        **message.headers,
    }
    email = EmailMultiAlternatives(message.subject, message.text, to=[message.user.email], headers=headers)
    email.attach_alternative(message.html, "text/html")
    return email
