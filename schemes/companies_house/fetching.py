"""Adds or checks companies and their owners while somebody waits, beside any workers."""

import time
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from functools import partial
from typing import TypeVar

from django.utils import timezone

from schemes.companies_house import rounds, services
from schemes.companies_house.errors import NoSuchCompanyError, RateLimitError
from schemes.companies_house.models import Answer, Check
from schemes.models import Entity, Ownership

T = TypeVar("T")
#: In seconds, between looks at a check that a worker has.
PAUSE = 0.5


def fetch(numbers: Sequence[str], scheme: str | None, say: Callable[[str], None]) -> Iterator[Check | str]:
    """Gives each check as it ends, or why a number was not added. Raises RegisterError if none can go on."""
    started, queue = timezone.now(), []

    def patiently(step: Callable[[], T]) -> T:
        while True:
            try:
                return step()
            except RateLimitError as error:
                say(f"{error} Waiting.")
                time.sleep(max((error.until - timezone.now()).total_seconds(), PAUSE))

    links = {"employers": scheme} if scheme else {}
    for number in dict.fromkeys(numbers):
        try:
            patiently(partial(services.enter, number, actor=None, links=links))
        except NoSuchCompanyError as error:
            yield str(error)
        else:
            queue.append(number)
    for number in queue:  # It grows as owners are found.
        _request(number, started)
        while not patiently(partial(rounds.see_through, number)):
            time.sleep(PAUSE)
        yield Check.objects.select_related("entity").get(pk=number)
        queue += [each for each in _owners(number) if each not in queue]


def _request(number: str, started: datetime) -> None:
    stale = Check.objects.filter(pk=number).exclude(checked_at__gte=started, error="")
    Answer.objects.filter(company__in=stale, is_document=False, received_at__lt=started).delete()
    stale.update(due_at=timezone.now(), is_requested=True)


def _owners(number: str) -> list[str]:
    """Past and present, of those that have a company number."""
    rounds.enrol()
    first = Entity.objects.filter(pk=number).values_list("parent", flat=True)
    later = Ownership.objects.filter(entity=number).values_list("owner", flat=True)
    return list(Check.objects.filter(pk__in=[*first, *later]).order_by("pk").values_list("pk", flat=True))
