"""The daily round: which company is next, and when each is to be tried again."""

import logging
import math
import time
from datetime import datetime, timedelta
from typing import Any

from django.db.models import Exists, Q, QuerySet
from django.utils import timezone

from schemes.companies_house.answers import Answers, OutOfTimeError, forget_all_but_documents
from schemes.companies_house.client import Client
from schemes.companies_house.company_check import OtherCompanyError, OwnersFirstError, check_company
from schemes.companies_house.daily import DAY, backed_off, enrol_in
from schemes.companies_house.errors import KeyRefusedError, NoSuchCompanyError, RateLimitError, RegisterError
from schemes.companies_house.models import Check
from schemes.companies_house.register import Register
from schemes.intake.batch import IntakeError

logger = logging.getLogger(__name__)

#: The seconds after which a turn starts no new request, so that one worker can also score and send mail.
TURN = 5.0
CLAIM = timedelta(minutes=15)
#: So many failures in a row suggest an outage, and end the turn.
MOST_FAILURES = 3


def enrol() -> None:
    enrol_in(Check)


def take_turn() -> bool:
    """Checks companies that are due, and says whether another turn should follow at once."""
    deadline = time.monotonic() + TURN
    failures = 0
    with Client() as client:
        while check := _claim_next(Check.objects.all()):
            try:
                failures = (
                    0 if _attempt(check, Register(Answers(check, client, deadline).get)) else failures + 1
                )
            except OutOfTimeError:
                _release(check)
                return not failures
            except RateLimitError:
                _release(check)
                return False
            except KeyRefusedError as error:
                # To the back of the queue, in case the refusal is about this company alone.
                _release(check, error=str(error), due_at=timezone.now(), is_requested=False)
                return False
            if failures >= MOST_FAILURES or time.monotonic() >= deadline:
                return not failures
    return False


def see_through(number: str) -> bool:
    """Makes a requested check, or one that it awaits, however long that takes. False until it is made.

    Raises RateLimitError or KeyRefusedError.
    """
    requested = Check.objects.filter(pk=number, is_requested=True)
    waiting = requested.filter(awaits_owners=True)
    while check := _claim_next(requested) or _claim_next(_awaited().filter(Exists(waiting))):
        try:
            with Client() as client:
                _attempt(check, Register(Answers(check, client, math.inf).get))
        except (RateLimitError, KeyRefusedError, KeyboardInterrupt):
            _release(check)
            raise
    return not requested.exists()


def _awaited() -> QuerySet[Check]:
    """Never one that is itself waiting, so that two cannot wait for each other."""
    return Check.objects.untried().filter(is_requested=True, awaits_owners=False)


def _claim_next(checks: QuerySet[Check]) -> Check | None:
    now = timezone.now()
    free = checks.filter(
        Q(awaits_owners=False) | ~Exists(_awaited()), due_at__lte=now, claimed_until__lte=now
    )
    while pk := free.order_by("-is_requested", "due_at", "pk").values_list("pk", flat=True).first():
        if free.filter(pk=pk).update(claimed_until=now + CLAIM):  # Or another worker was quicker.
            return Check.objects.select_related("entity").get(pk=pk)
    return None


def _attempt(check: Check, register: Register) -> bool:
    """False for a failure that will be retried soon."""
    try:
        check_company(check, register)
    except (OutOfTimeError, RateLimitError, KeyRefusedError):
        raise
    except OwnersFirstError:
        _release(check, awaits_owners=True)
    except (NoSuchCompanyError, OtherCompanyError) as error:
        forget_all_but_documents(check)
        other_name = error.name if isinstance(error, OtherCompanyError) else ""
        _finish(check, _tomorrow(check), error=str(error), other_name=other_name)
    except RegisterError as error:
        return _fail(check, str(error))
    except IntakeError as error:
        forget_all_but_documents(check)
        return _fail(check, f"What the register holds could not be stored. {error}")
    except Exception:
        logger.exception("The check of %s at Companies House failed.", check.pk)
        forget_all_but_documents(check)
        return _fail(check, "The portal could not finish this check. The server's log has the details.")
    else:
        _finish(check, _tomorrow(check))
    return True


def _tomorrow(check: Check) -> datetime:
    """At the same time each day, unless this check was long delayed."""
    now = timezone.now()
    return (check.due_at if now - check.due_at < DAY / 2 else now) + DAY


def _fail(check: Check, error: str) -> bool:
    _finish(check, timezone.now() + backed_off(check.failures), error=error, failures=check.failures + 1)
    return False


def _finish(check: Check, due_at: datetime, error: str = "", failures: int = 0, other_name: str = "") -> None:
    _release(
        check,
        due_at=due_at,
        is_requested=False,
        awaits_owners=False,
        error=error,
        failures=failures,
        other_name=other_name,
    )


def _release(check: Check, **columns: Any) -> None:
    Check.objects.filter(pk=check.pk).update(claimed_until=timezone.now(), **columns)
