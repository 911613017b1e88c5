"""Whether anybody has been watching a company, since no news is good news only if so."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta

from django.conf import settings
from django.utils import timezone

from schemes.companies_house.client import is_configured
from schemes.companies_house.models import Check, GazetteSearch
from schemes.companies_house.register import COMPANY_NUMBER
from schemes.db.lookups import Among

LONGEST_GAP = timedelta(days=2)


@dataclass(frozen=True, slots=True)
class Lapse:
    #: "Companies House", "The Gazette", or both joined by "and".
    service: str
    #: The day of the last check, or None if there has been none. For both services, the earlier.
    since: date | None


def lapses(references: Collection[str]) -> dict[str, Lapse]:
    """Companies with a number that a service which is on, or once was, has not checked lately."""
    numbers = [each for each in references if re.fullmatch(COMPANY_NUMBER, each)]
    found: dict[str, Lapse] = {}
    if not numbers:
        return found
    stale = timezone.now() - LONGEST_GAP
    for service, table, is_on in _services():
        checked = table.objects.exclude(checked_at=None)
        if not (is_on or checked.exists()):
            continue
        times = dict(checked.filter(Among("entity", numbers)).values_list("entity", "checked_at"))
        for number in numbers:
            at = times.get(number)
            if at is None or at < stale:
                found[number] = _joined(found.get(number), Lapse(service, at and timezone.localdate(at)))
    return found


def is_watched(reference: str) -> bool:
    """Whether a service that is on has checked it lately. The other may still have lapsed."""
    stale = timezone.now() - LONGEST_GAP
    return any(
        is_on and table.objects.filter(pk=reference, checked_at__gte=stale).exists()
        for _, table, is_on in _services()
    )


def _services() -> list[tuple[str, type[Check] | type[GazetteSearch], bool]]:
    return [("Companies House", Check, is_configured()), ("The Gazette", GazetteSearch, settings.GAZETTE)]


def _joined(first: Lapse | None, second: Lapse) -> Lapse:
    if first is None:
        return second
    since = first.since and second.since and min(first.since, second.since)
    return Lapse(f"{first.service} and {second.service}", since)
