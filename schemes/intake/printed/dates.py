"""Dates and periods, as the heads of statements and columns print them."""

import re
from datetime import date, timedelta

from dateutil.relativedelta import relativedelta

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
MONTH = rf"(?:{'|'.join(MONTHS)})[a-z]{{0,6}}\.?"
YEAR = r"(?:19[89]\d|20\d\d)"
DATE = re.compile(
    rf"(?i)(?<![\d.,])(?:(\d\d?) ?(?:st|nd|rd|th)?[ -]?({MONTH})[ ,-]{{0,2}}({YEAR}|(?<=-)\d\d)"
    rf"|(\d\d?)[./-](\d\d?)[./-]({YEAR}|\d\d)|({YEAR})-(\d\d)-(\d\d)|({MONTH}) (\d\d?),? ({YEAR}))(?![\d])"
)
#: In days. The law allows eighteen months.
LONGEST_PERIOD = 560
NUMBER_WORDS = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen"
COUNTS = {word: n for n, word in enumerate(f"{NUMBER_WORDS} sixteen seventeen eighteen".split(), 1)}
LENGTH = re.compile(rf"\b(\d\d?|{'|'.join(COUNTS)})[ -](week|month)")


def dates_in(text: str) -> list[date]:
    found = []
    for match in DATE.finditer(text[:400]):
        parts = [part for part in match.groups() if part]
        day, month, year = parts[::-1] if match[7] else (parts[1], parts[0], parts[2]) if match[10] else parts
        number = int(month) if month.isdigit() else MONTHS.index(month[:3].casefold()) + 1
        try:
            found.append(date(int(year) + (2000 if len(year) == 2 else 0), number, int(day)))
        except ValueError:
            continue
    return found


def start_of_period(text: str, end: date) -> date | None:
    """From words such as "52 weeks ended", or "1 May 2019 to". None where they give no length."""
    text = text.lower()
    if starts := [
        day for day in dates_in(text) if 0 < (end - day).days < LONGEST_PERIOD and _is_start(text, day)
    ]:
        return starts[0]
    if match := LENGTH.search(text):
        count = COUNTS.get(match[1]) or int(match[1])
        if not 0 < count <= (80 if match[2] == "week" else 18):
            return None
        length = relativedelta(weeks=count) if match[2] == "week" else relativedelta(months=count)
        return end + timedelta(days=1) - length
    return year_to(end) if re.search(r"\byears?\b", text) and "period" not in text else None


def year_to(end: date) -> date:
    return end + timedelta(days=1) - relativedelta(years=1)


def _is_start(text: str, day: date) -> bool:
    return any(
        dates_in(match[0]) == [day] and re.match(r"\)? ?(?:to\b|-|until)", text[match.end() :])
        for match in DATE.finditer(text[:400])
    )
