"""The start of a period whose statements say only that it is "the period ended" on a day."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date, timedelta

from schemes.intake.printed.dates import DATE, dates_in, is_period
from schemes.intake.printed.page import Page

DAY = timedelta(days=1)
BALANCE = re.compile(r"(?i)(?:\bat|\bended|\bfrom|\bon|brought forward) ?$")


def end_of_period_before(pages: Sequence[Page], end: date, year: int | None) -> date | None:
    """The notes open their movements on it, or on the day after. `year` heads last year's column."""
    days: Counter[date] = Counter()
    for text in (row.text[:400] for page in pages for row in page.rows):
        for match in DATE.finditer(text):
            if BALANCE.search(text[: match.start()]) and match.start() < 30:
                days.update(day for day in dates_in(match[0]) if is_period(day, end))
    ends: Counter[date] = Counter()
    for day, count in days.items():
        ends[day - DAY if day.day == 1 or day - DAY in days else day] += count
    ranked = [(day, count) for day, count in ends.most_common() if day.year == year]
    return ranked[0][0] if ranked and (len(ranked) == 1 or ranked[0][1] > ranked[1][1]) else None
