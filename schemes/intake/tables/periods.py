"""The ways in which a heading names a period, such as FY24, and the day on which that period ends."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from dateutil.relativedelta import relativedelta

from schemes.intake.tables.dates import read_date
from schemes.intake.tables.sheets import CellError, Unreadable, quoted
from schemes.intake.tables.units import plain

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DAY = rf"[0-9]{{1,2}}(?:st|nd|rd|th)?[-/. ]+(?:of )?(?:{_MONTH}|[0-9]{{1,2}})"
_DATE = rf"{_DAY}[-/., ]+(?:[0-9]{{4}}|[0-9]{{2}})|[0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}}(?: 00:00:00)?"
_YEAR = r"(?:19|20)[0-9]{2}(?:[-/](?:20)?[0-9]{2})?"
_YEAR += r"|(?:(?<=fy)|(?<=fy )|(?<=ye)|(?<=ye ))[0-9]{2}(?:[-/][0-9]{2})?"
_ENDED = r"(?:(?:year|12 months) (?:end(?:ed|ing)?|to)|as at|at|y/?e|fye?)"
_PERIOD = re.compile(
    rf"(?<![a-z0-9])\(?(?:{_ENDED} ?)?(?:(?P<date>{_DATE})|(?P<year>{_YEAR}))(?![a-z0-9])\)?"
    r"(?: \(?(?:as )?(?:restated|audited|actual)\)?)?"
)
_IN_TITLE = re.compile(rf"\b(?:years? end(?:ed|ing|s)?|year to|as at):? (?:on )?({_DATE}|{_DAY})(?![a-z0-9])")


@dataclass(frozen=True, slots=True)
class Period:
    #: The calendar year in which it ends.
    year: int
    #: Its last day, if the heading gives that.
    end: date | None = None


def split_period(cell: object, today: date) -> tuple[str, Period] | None:
    """The rest of a heading such as "Turnover 2023/24 (£m)", and its period."""
    text = plain(str(cell)[:200]).replace("_", " ")
    if not (found := _PERIOD.search(text)):
        return None
    rest = " ".join(f"{text[: found.start()]} {text[found.end() :]}".split()).strip("-:, ")
    if found["year"]:
        *first, last = (int(part) % 100 for part in re.split("[-/]", found["year"]))
        if first and (first[0] + 1) % 100 != last:
            return None  # A month, or a span of years.
        return rest, Period(last + (1900 if last > 69 else 2000))
    try:
        end = read_date(found["date"], today)
    except CellError:
        return None
    return rest, Period(end.year, end)


def sole_year_end(titles: Iterable[object]) -> str:
    """The day in a line such as "for the year ended 31 March 2024". Blank unless there is just one."""
    found = {day for title in titles if isinstance(title, str) for day in _IN_TITLE.findall(plain(title))}
    return found.pop() if len(found) == 1 else ""


def lacks_year(cell: object) -> bool:
    return isinstance(cell, str) and bool(re.fullmatch(_DAY, plain(cell)))


def period_end(period: Period, year_end: object, latest: int, today: date) -> object:
    """The cell for a period's last day, from "31 March" or from the whole date of the `latest` year's end."""
    if period.end:
        return period.end
    if year_end == "":
        return Unreadable(
            f"'{period.year}' does not give the day on which the year ends. Add a Year end, such as 31 March."
        )
    try:
        if lacks_year(year_end):
            return read_date(f"{year_end} {period.year}", today)
        end = read_date(year_end, today)
    except CellError as error:
        return Unreadable(str(error))
    if end.year != latest:
        # Some call the year to March 2024 "2023", and nothing here says whether this file does.
        return Unreadable(
            f"The year end, {quoted(year_end if isinstance(year_end, str) else end)}, is not in {latest}, "
            "the latest year with figures. Give each year its own year end."
        )
    is_month_end = (end + relativedelta(days=1)).day == 1
    return end + relativedelta(year=period.year, day=31 if is_month_end else end.day)
