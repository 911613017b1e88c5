"""Gathers each user's due alerts into one email."""

from datetime import timedelta

from django.core import signing
from django.db import transaction
from django.db.models import Exists, Q, QuerySet
from django.urls import reverse
from django.utils import timezone

from portal.access.models import User
from portal.alerts.models import Alert
from portal.alerts.visibility import alerts_for
from portal.mail import outbox
from portal.mail.models import Message
from schemes.db.locks import lock_records_for_change
from schemes.models import PendingRescore

#: Alerts wait for scoring to end, so that one upload makes one email, but no longer than this.
LONGEST_WAIT = timedelta(minutes=30)
MOST_IN_AN_EMAIL = 25
UNSUBSCRIBE = signing.Signer(salt="unsubscribe")


def queue_due() -> None:
    if not _is_time():
        return
    with transaction.atomic():
        lock_records_for_change()  # No worker is then halfway through a chunk, or doing this too.
        if not _is_time():
            return
        for user in User.objects.filter(pk__in=_due().values("user")):
            due = _due().filter(user=user)
            if due.filter(is_change_of_method=True).exists():  # Those waiting for a digest come too.
                waiting = Alert.objects.filter(
                    user=user, is_change_of_method=True, email_at__gt=timezone.now()
                )
                waiting.update(email_at=timezone.now())
                due = _due().filter(user=user)
            due.exclude(pk__in=alerts_for(user)).update(email_at=None)
            if alerts := list(due.select_related("entity", "scheme").order_by("-urgency", "entity", "pk")):
                due.update(message=_queue(user, alerts))


def _due() -> QuerySet[Alert]:
    # A message is cancelled if the user lost sight of any part of it, so the rest must go again.
    unsent = Q(message=None) | Q(message__status=Message.Status.CANCELLED)
    # However long an upgrade takes to rescore everything, each person hears of it once.
    is_unfinished = Q(Exists(PendingRescore.objects.filter(change_set=None)), is_change_of_method=True)
    return Alert.objects.filter(unsent, ~is_unfinished, email_at__lte=timezone.now())


def _is_time() -> bool:
    wait = LONGEST_WAIT if PendingRescore.objects.exists() else timedelta(0)
    return _due().filter(email_at__lte=timezone.now() - wait).exists()


def _queue(user: User, alerts: list[Alert]) -> Message:
    shown = alerts[:MOST_IN_AN_EMAIL]
    subject = str(alerts[0]) + (f", and {len(alerts) - 1:,} more" if len(alerts) > 1 else "")
    unsubscribe = outbox.absolute(reverse("unsubscribe", args=[UNSUBSCRIBE.sign(str(user.pk))]))
    return outbox.queue(
        user,
        subject,
        "alerts/email",
        {"alerts": shown, "more": len(alerts) - len(shown), "unsubscribe": unsubscribe},
        schemes=[alert.scheme_id for alert in shown if alert.scheme_id],
        entities=[alert.entity_id for alert in shown],
        headers={
            "List-Unsubscribe": f"<{unsubscribe}>",
            "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
        },
    )
