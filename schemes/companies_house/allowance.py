"""The rate limit, counted in the database so that it holds across processes."""

from collections.abc import Mapping
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from schemes.companies_house.errors import RateLimitError
from schemes.companies_house.models import Allowance, Host

WINDOW = timedelta(minutes=5)
_SHORTEST_WAIT = timedelta(seconds=1)
_LONGEST_WAIT = timedelta(hours=1)


@transaction.atomic
def spend(host: Host, *, may_use_reserve: bool) -> None:
    """Counts a request that is about to be made, or raises RateLimitError."""
    allowance = _locked(host)
    now = timezone.now()
    if allowance.resets_at <= now:
        allowance.remaining, allowance.resets_at = allowance.limit, now + WINDOW
    if allowance.remaining <= (0 if may_use_reserve else allowance.reserve):
        raise RateLimitError(allowance.resets_at)
    allowance.remaining -= 1
    allowance.save()


def observe(host: Host, status: int, headers: Mapping[str, str]) -> None:
    """Believes the host over our own count, as others may share the key. Raises RateLimitError for a 429."""
    now = timezone.now()
    remaining = _number(headers, "x-ratelimit-remain", "x-ratelimit-remaining")
    reset = _number(headers, "x-ratelimit-reset")
    # The header drops the fraction of its second.
    wait = None if reset is None else timedelta(seconds=reset + 1 - now.timestamp())
    if status == 429:
        remaining = 0
        if wait is None:
            wait = timedelta(seconds=_number(headers, "retry-after") or WINDOW.total_seconds())
        wait = max(wait, _SHORTEST_WAIT)
    elif wait is not None and wait <= timedelta(0):
        remaining = wait = None  # They describe a window that is over.
    with transaction.atomic():
        allowance = _locked(host)
        allowance.limit = _number(headers, "x-ratelimit-limit") or allowance.limit
        if remaining is not None:
            # Ours is lower while other workers' requests are on their way.
            allowance.remaining = min(allowance.remaining, remaining)
        if wait is not None:
            allowance.resets_at = now + min(wait, _LONGEST_WAIT)
        if status < 500 and status != 429:
            allowance.key_refused = status in (401, 403)
        allowance.save()
    if status == 429:
        raise RateLimitError(allowance.resets_at)


def _locked(host: Host) -> Allowance:
    return Allowance.objects.select_for_update().get_or_create(host=host)[0]


def _number(headers: Mapping[str, str], *names: str) -> int | None:
    values = (headers.get(name, "") for name in names)
    return next((int(value) for value in values if value.isdecimal() and len(value) <= 10), None)
