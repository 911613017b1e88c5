"""Says whose terms a levy is on, wherever one is shown away from the levy page."""

from portal.levy.assessing import usable_years
from schemes.month_ends import uk_today
from scoring.levy_years import LevyYear


def terms_of(year: LevyYear) -> str:
    if year.is_zero:
        return f"The levy for {year.name} is zero, whatever the scores."
    today = uk_today()
    begun = [each for each in usable_years() if each.measured_on < today]
    zero = "The levy is zero today. " if begun[-1].is_zero else ""
    return f"{zero}This is an estimate on the terms of {year.name}, not an invoice."
