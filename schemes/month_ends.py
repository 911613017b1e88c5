"""The scoring calendar, in UK time."""

from datetime import date, timedelta
from zoneinfo import ZoneInfo

from django.utils import timezone

HISTORY_MONTHS = 12


def uk_today() -> date:
    return timezone.localdate(timezone=ZoneInfo("Europe/London"))


def last_month_ends(count: int, today: date) -> list[date]:
    """Oldest first. A month end counts once it is over, as accounts can still be filed on the day."""
    ends = []
    for _ in range(count):
        today = today.replace(day=1) - timedelta(days=1)
        ends.append(today)
    return ends[::-1]


def months_between(earlier: date, later: date) -> int:
    return (later.year - earlier.year) * 12 + later.month - earlier.month
