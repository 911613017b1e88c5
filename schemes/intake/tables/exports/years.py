"""The day on which each of a company's years in an export ends, and the day on which it began."""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from typing import Any

from dateutil.relativedelta import relativedelta

from schemes.intake.tables.exports.headings import LATEST
from schemes.intake.tables.sheets import CellError

#: The lines that one row states, under each year.
Years = Mapping[int, Mapping[str, Any]]

ADD_DATES = "Export each year's date too: Accounts date in FAME, or Closing date in Orbis."
#: A year that ends before this month may be headed with the calendar year before.
_FIRST_PLAIN_MONTH = 6
#: No period is longer than 18 months and a week, so a longer gap means that a year is missing.
_LONGEST = timedelta(days=557)
_DAY = timedelta(days=1)


def counted_end(year: int, years: Years, with_figures: Iterable[int]) -> date:
    """The end of a year that has no date of its own, in whole years from one that has. Raises CellError."""
    alike = [each for each in years if (each > LATEST) == (year > LATEST)]
    if dated := [each for each in alike if "period_end" in years[each]]:
        known = min(dated, key=lambda each: (abs(each - year), -each))
        end = years[known]["period_end"]
        between = [each for each in alike if min(year, known) < each <= max(year, known)]
    elif year > LATEST and (end := years[LATEST].get("period_end")):
        known = years[LATEST].get("latest_year") or _year_called(end, max(with_figures))
        between = [each for each in years if year < known and (each > year or each == LATEST)]
    else:
        raise CellError(f"The row does not give the day on which this year ends. {ADD_DATES}")
    if year > known and not dated:
        raise CellError(f"This year is later than the latest accounts, to {end:%d/%m/%Y}. {ADD_DATES}")
    if any(years[each].get("months", 12) != 12 for each in between):
        raise CellError(f"The company changed its year end, so this year's is not known. {ADD_DATES}")
    is_month_end = (end + _DAY).day == 1
    counted: date = end + relativedelta(years=year - known, day=31 if is_month_end else end.day)
    return counted


def _year_called(latest_end: date, last_with_figures: int) -> int:
    if latest_end.month < _FIRST_PLAIN_MONTH and last_with_figures < latest_end.year:
        raise CellError(
            f"The year to {latest_end:%d/%m/%Y} may be headed {latest_end.year - 1} or {latest_end.year}, "
            f"so we cannot tell which year this is. {ADD_DATES}"
        )
    return latest_end.year


def start_of(end: date, months: float | None, stated_ends: Iterable[date]) -> date | None:
    """None where nothing says that the period is other than a year."""
    before = max((each for each in stated_ends if each < end), default=None)
    if before and end - before <= _LONGEST and (not months or abs((end - before).days / 30.4 - months) < 1):
        return before + _DAY
    return end + _DAY - relativedelta(months=round(months)) if months else None
