"""While the server refuses the account, all mail waits, and one message is tried now and then."""

import logging
from datetime import timedelta

from django.conf import settings
from django.utils import timezone

from portal.mail.failures import Failure
from portal.mail.models import Hold

logger = logging.getLogger(__name__)

#: Slow after an outright refusal, since providers lock an account that keeps failing to sign in.
FIRST_WAIT, FIRST_WAIT_IF_TEMPORARY = timedelta(minutes=5), timedelta(minutes=1)
LONGEST_WAIT = timedelta(hours=1)


def current() -> Hold | None:
    return Hold.objects.first() if settings.EMAIL_URL else None


def may_send() -> bool:
    """When a hold's wait is over, this is true for one worker alone."""
    if not (hold := current()):
        return True
    now = timezone.now()
    return hold.retry_at <= now and bool(
        Hold.objects.filter(retry_at__lte=now).update(retry_at=now + FIRST_WAIT)
    )


def place(failure: Failure) -> None:
    refusals = held.refusals if (held := current()) else 0
    first = FIRST_WAIT_IF_TEMPORARY if failure.is_temporary else FIRST_WAIT
    retry_at = timezone.now() + min(first * 2 ** min(refusals, 10), LONGEST_WAIT)
    state = {
        "answer": failure.words,
        "advice": failure.advice,
        "refusals": refusals + 1,
        "retry_at": retry_at,
    }
    Hold.objects.update_or_create(pk=1, defaults=state)
    logger.warning("Mail is held. %s", failure.words)


def end_wait() -> None:
    if current():
        Hold.objects.update(retry_at=timezone.now())


def lift() -> None:
    if current():
        Hold.objects.all().delete()
