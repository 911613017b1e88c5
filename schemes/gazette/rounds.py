"""The daily round of searches. It takes short turns and never sleeps, so the worker stays free."""

import logging
import time
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from schemes.companies_house.daily import DAY, LONGEST_RETRY, backed_off, enrol_in
from schemes.companies_house.models import GazettePause, GazetteSearch
from schemes.gazette.client import Gazette, GazetteError, ThrottledError
from schemes.gazette.notices import CODES, record_notices
from schemes.month_ends import uk_today

logger = logging.getLogger(__name__)

#: A turn starts nothing new after so many requests or seconds, and then rests for each request made.
REQUESTS, TURN, REST = 5, 5.0, timedelta(seconds=2)
CLAIM = timedelta(minutes=5)
#: For this long, a notice that cannot be confirmed keeps the company from counting as watched.
WORTH_CHASING = timedelta(days=90)


def take_turn() -> None:
    now = timezone.now()
    GazettePause.objects.get_or_create(pk=1, defaults={"until": now})
    pause = GazettePause.objects.filter(pk=1)
    if not pause.filter(until__lte=now).update(until=now + CLAIM):
        return  # It is resting, or another worker has the turn.
    enrol_in(GazetteSearch)
    deadline = time.monotonic() + TURN
    with Gazette() as gazette:
        try:
            while _has_time(gazette, deadline) and (search := _due().first()):
                _attempt(search, gazette, deadline)
        except ThrottledError as error:
            refusals = pause.get().refusals
            wait = min(max(backed_off(refusals), timedelta(seconds=error.seconds)), LONGEST_RETRY)
            pause.update(until=timezone.now() + wait, refusals=refusals + 1)
        else:
            pause.update(until=timezone.now() + REST * gazette.requests, refusals=0)


def _due() -> QuerySet[GazetteSearch]:
    """Leaves out a number that the register says is another company's."""
    due = GazetteSearch.objects.filter(due_at__lte=timezone.now()).select_related("entity")
    return due.exclude(entity__register_check__other_name__gt="").order_by("due_at", "pk")


def _has_time(gazette: Gazette, deadline: float) -> bool:
    return gazette.requests < REQUESTS and time.monotonic() < deadline


def _attempt(search: GazetteSearch, gazette: Gazette, deadline: float) -> None:
    row = GazetteSearch.objects.filter(pk=search.pk)
    row.update(due_at=timezone.now() + CLAIM)
    try:
        is_done = _search(search, gazette, deadline)
    except ThrottledError:
        row.update(due_at=timezone.now())
        raise
    except Exception as error:
        words = str(error)
        if not isinstance(error, GazetteError):
            logger.exception("The search of The Gazette for %s failed.", search.pk)
            words = "The portal could not finish this search. The server's log has the details."
        retry_at = timezone.now() + backed_off(search.failures)
        row.update(due_at=retry_at, failures=search.failures + 1, error=words)
    else:
        now = timezone.now()
        if is_done:
            row.update(due_at=now + DAY, checked_at=now, failures=0, error="")
        else:
            row.update(due_at=now)
    finally:
        row.update(notices=search.notices)


def _search(search: GazetteSearch, gazette: Gazette, deadline: float) -> bool:
    """False if notices are left for another turn. The newest come first, so an end is known by its start."""
    today, read = uk_today(), search.notices
    notices = [each for each in gazette.mentioning(search.pk) if each.code in CODES]
    unread = sorted((each for each in notices if each.id not in read), key=lambda each: each.on, reverse=True)
    unconfirmed, has_progressed = [], False
    try:
        for notice in unread:
            if has_progressed and not _has_time(gazette, deadline):
                return False
            subjects = gazette.subjects(notice)
            if subjects or today - notice.on > WORTH_CHASING:
                read[notice.id], has_progressed = subjects.get(search.pk), True
            else:
                unconfirmed.append(notice.id)
                if len(unconfirmed) >= REQUESTS or time.monotonic() > deadline + TURN:
                    break
    finally:
        if ours := {each: read[each.id] for each in notices if read.get(each.id) is not None}:
            record_notices(search.entity, ours, today)
    if unconfirmed:
        raise GazetteError(
            f"Notice {', '.join(unconfirmed)} mentions this number, but does not say which company it is "
            "about. Read it in The Gazette."
        )
    return True
