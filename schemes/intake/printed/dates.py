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
#: At most 18 months (Companies Act 2006, section 392), and a week more at each end (section 390).
LONGEST_PERIOD = timedelta(days=550 + 14)
ONES = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"
COUNTS = {word: n for n, word in enumerate(f"{ONES} seventeen eighteen nineteen".split(), 1)}
COUNTS |= {
    word: 10 * n for n, word in enumerate(["twenty", "thirty", "forty", "fifty", "sixty", "seventy"], 2)
}
COUNT = "|".join(COUNTS)
LENGTH = re.compile(rf"\b(\d\d?|(?:{COUNT})(?:[ -](?:{COUNT}))?)[ -](week|month)")
#: A length of time, up to the day on which it is said to end.
ENDING = re.compile(rf"(?:{LENGTH.pattern}|year)s?(?: period)? (?:ended|ending|to)(?: on)? (?=\d)")
#: As in "(2024: 15 months)".
ASIDE = re.compile(rf"\((?:{YEAR} ?[:\u2013-]|comparative|previous|prior|last)[^()]*\)?")


def dates_in(text: str) -> list[date]:
    found = []
    for match in DATE.finditer(text[:400]):
        parts = [part for part in match.groups() if part]
        day, month, year = parts[::-1] if match[7] else (parts[1], parts[0], parts[2]) if match[10] else parts
        number = int(month) if month.isdigit() else MONTHS.index(month[:3].casefold()) + 1
        century = 0 if len(year) == 4 else 1900 if int(year) >= 80 else 2000
        try:
            found.append(date(century + int(year), number, int(day)))
        except ValueError:
            continue
    return found


def is_period(start: date, end: date) -> bool:
    return timedelta(0) < end - start <= LONGEST_PERIOD


def start_of_period(text: str, end: date) -> date | None:
    """From words such as "52 weeks ended", or "1 May 2019 to". None where they give no length.

    A heading may describe last year's period too, which is passed over.
    """
    text = re.sub(r"\bhalf.?year", "6 month", ASIDE.sub(" ", text.lower()))
    for match in DATE.finditer(text[:400]):
        onward = re.match(r"\)? ?(?:to\b|-|until) ?", text[match.end() :])
        if onward and not _opens_with_another_end(text[match.end() + onward.end() :], end):
            for day in dates_in(match[0]):
                if is_period(day, end):
                    return day
    text = ENDING.sub(
        lambda each: "" if _opens_with_another_end(each.string[each.end() :], end) else each[0], text
    )
    for words, unit in LENGTH.findall(text)[:1]:
        count = sum(COUNTS.get(word) or int(word) for word in re.split("[ -]", words))
        if not 0 < count <= (80 if unit == "week" else 18):
            return None
        length = relativedelta(weeks=count) if unit == "week" else relativedelta(months=count)
        return end + timedelta(days=1) - length
    return year_to(end) if re.search(r"\byears?\b", text) and "period" not in text else None


def year_to(end: date) -> date:
    return end + timedelta(days=1) - relativedelta(years=1)


def _opens_with_another_end(text: str, end: date) -> bool:
    match = DATE.match(text)
    return bool(match) and any(abs((day - end).days) > 7 for day in dates_in(text)[:1])
