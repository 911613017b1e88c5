"""Reads dates as people in the UK write them: the day comes before the month."""

import re
from datetime import date, datetime, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from schemes.intake.tables.sheets import CellError, quoted
from schemes.intake.tables.units import plain

_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {
    spelling: number
    for number, name in enumerate(_MONTH_NAMES.split(), 1)
    for spelling in (name, name[:3], name[:4])
}
_EXCEL_EPOCH = date(1899, 12, 30)
#: Excel's day numbers for 1950 to 2099. Smaller numbers are more likely to be years or slips.
_EXCEL_DAYS = range(18_264, 73_051)
_TIME = re.compile(r"[ t,]+[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)? ?(?:[ap]m)? ?(?:utc|gmt|bst)?$")
_ZONED = re.compile(r"[0-9-]{10}[ t][0-9:.]+ ?(?:z|[-+][0-9:]{2,5})")
_FILLER = re.compile(r"(?<=[0-9])(?:st|nd|rd|th)\b|\bof\b|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*")


def read_date(cell: object, today: date) -> date:
    if isinstance(cell, datetime):
        return cell.date()
    if isinstance(cell, date):
        return cell
    return _from_text(str(cell), today.year)


@lru_cache(maxsize=20_000)
def _from_text(cell: str, this_year: int) -> date:
    text = plain(cell).lstrip("'")
    if re.fullmatch(r"[0-9]{5}(\.[0-9]+)?", text) and int(text[:5]) in _EXCEL_DAYS:
        return _EXCEL_EPOCH + timedelta(days=int(text[:5]))
    if re.fullmatch(r"(fy ?)?(19|20)[0-9]{2}(\.0|[/-][0-9]{2}|[/-][0-9]{4})?|[a-z]+[ -][0-9]{2,4}", text):
        raise CellError(f"{quoted(cell)} does not give the day. Write the whole date, like 31/03/2024.")
    if compact := re.fullmatch(r"((?:19|20)[0-9]{2})([0-9]{2})([0-9]{2})", text):
        text = "-".join(compact.groups())
    try:
        if _ZONED.fullmatch(text):
            return datetime.fromisoformat(text.upper()).astimezone(ZoneInfo("Europe/London")).date()
        year, month, day = _parts(_FILLER.sub(" ", _TIME.sub("", text)), this_year)
    except (ValueError, OverflowError):
        raise CellError(f"{quoted(cell)} is not a date. Write it like 31/03/2024 or 2024-03-31.") from None
    if day <= 12 < month <= 31:
        raise CellError(
            f"{quoted(cell)} seems to have the month before the day, so other dates in the file may too. "
            "Write them all like 31/03/2024 or 2024-03-31."
        )
    try:
        return date(year, month, day)
    except (ValueError, OverflowError):
        raise CellError(f"{quoted(cell)} is not a day in the calendar.") from None


def _parts(text: str, this_year: int) -> tuple[int, int, int]:
    first, second, third = re.findall(r"[0-9]+|[^-0-9/.,' ]+", text)
    if len(first) == 4 and first.isdigit():
        year, month, day = first, second, third
    elif first in _MONTHS:
        month, day, year = first, second, third
    else:
        day, month, year = first, second, third
    if len(year) not in (2, 4):
        raise ValueError(year)
    number = int(year)
    if len(year) == 2:
        number += 2000 if 2000 + number <= this_year + 10 else 1900
    return number, _MONTHS.get(month) or int(month), int(day)
