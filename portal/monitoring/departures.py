"""What follows when an employer or guarantor is removed from a scheme.

Our records cannot tell a mistake put right from a real departure, which matters greatly to a scheme. So the
company's breaches are closed but never withdrawn, and trustees are given the reason that staff recorded.
"""

from collections import defaultdict
from collections.abc import Collection

from django.urls import reverse

from portal.alerts.models import Frequency, Subscription
from portal.mail import outbox
from portal.monitoring import log
from portal.monitoring.indicators import INDICATORS
from portal.monitoring.models import PORTAL, Breach, Level
from schemes.models import ChangeSet, Employer, Guarantee, Scheme
from schemes.month_ends import uk_today

_ROLES = {"employers": "an employer", "guarantees": "a guarantor"}
_OF_COMPANIES = [key for key, each in INDICATORS.items() if not each.is_of_scheme]


def record_departures() -> None:
    """For use inside the transaction that changes links, whose change set is then the newest."""
    change_set = ChangeSet.objects.latest("pk")
    removals = change_set.changes.filter(table__in=_ROLES, after__isnull=True)
    told: defaultdict[Scheme, list[str]] = defaultdict(list)
    for change in removals.select_related("scheme", "entity").order_by("pk"):
        assert change.scheme
        reason = " ".join(change_set.reason.split()).rstrip(".")
        text = f"{change.entity} was removed as {_ROLES[change.table]}. The reason given: “{reason}”."
        log.write(change.scheme.pk, text, change_set.actor)
        told[change.scheme].append(text)
        link = {"scheme": change.scheme, "entity": change.entity}
        if not (Employer.objects.filter(**link).exists() or Guarantee.objects.filter(**link).exists()):
            for breach in Breach.objects.open().filter(**link, indicator__in=_OF_COMPANIES):
                _close(breach, text)
    for scheme, lines in told.items():
        _email(scheme, lines)


def _close(breach: Breach, why: str) -> None:
    breach.decision = f"The board made no decision: this closed when the company left the scheme. {why}"
    breach.decided_on = breach.recorded_on = uk_today()
    breach.decided_by = breach.recorded_by = PORTAL
    breach.last_level = Level.WITHIN  # So that it is breached afresh if the company comes back.
    breach.save()
    log.write(breach.scheme_id, breach.decision, None, breach)


def _email(scheme: Scheme, lines: Collection[str]) -> None:
    """Not an alert, which is hidden from those who can no longer see its company."""
    wishes = Subscription.objects.filter(scheme=scheme, trigger_breach=True)
    context = {"lines": lines, "url": outbox.absolute(reverse("monitoring_log", args=[scheme.pk]))}
    for wish in wishes.exclude(frequency=Frequency.NEVER).select_related("user"):
        subject = f"{scheme}: an employer or guarantor has been removed"
        outbox.queue(wish.user, subject, "monitoring/departure_email", context, schemes=[scheme.pk])
