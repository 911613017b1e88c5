"""The dates that bear on one levy year."""

from datetime import date, timedelta
from typing import NamedTuple

from portal.cases.models import Appeal
from scoring.rules.levy_years import LevyYear


class Due(NamedTuple):
    #: None where it depends on a date that we do not hold.
    on: date | None
    what: str
    is_unconfirmed: bool = False


def last_day_to_appeal(invoiced_on: date | None) -> date | None:
    return invoiced_on + timedelta(days=Appeal.DAYS_ALLOWED) if invoiced_on else None


def deadlines(year: LevyYear, invoiced_on: date | None, *, can_appeal: bool) -> list[Due]:
    dates = [
        Due(year.revisions_by, "File any revised accounts, for them to count in earlier months too."),
        Due(year.measured_on, "The last month-end score is taken, and the average scores are fixed."),
        Due(year.measured_on, "Certify guarantees and asset-backed contributions."),
        *(Due(each.on, each.what, each.unconfirmed) for each in year.deadlines),
    ]
    if can_appeal:
        what = (
            f"Appeal against an average score, band or rate within {Appeal.DAYS_ALLOWED} days of the invoice."
        )
        dates.append(Due(last_day_to_appeal(invoiced_on), what))
    return sorted(dates, key=lambda each: each.on or date.max)
