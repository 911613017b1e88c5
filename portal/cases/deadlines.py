"""When staff aim to have answered (2014 consultation 8.4.2, 8.5.2)."""

from datetime import date

from holidays import country_holidays

from portal.cases.models import Kind

QUERY_DAYS, CORRECTION_DAYS = 2, 7


def due_on(kind: str, raised_on: date) -> date:
    """So many working days later, not counting English bank holidays."""
    days = QUERY_DAYS if kind == Kind.QUESTION else CORRECTION_DAYS
    return country_holidays("GB", subdiv="ENG").get_nth_working_day(raised_on, days)
