"""Which levy the page shows: a year of its own, or an earlier year's terms on today's scores."""

from dataclasses import dataclass

from django.http import Http404, QueryDict

from portal.levy_estimates.estimates import can_lend_terms, outlook_year, usable_years
from scoring import load_levy_year
from scoring.levy import Options
from scoring.rules.levy_years import LevyYear

#: Any of these in the query string asks for an estimate.
_ASKING = ("year", "page", "rating_override", "transitional_protection")


@dataclass(frozen=True, slots=True)
class Choice:
    year: LevyYear
    options: Options
    #: Its terms are those of another year.
    is_borrowed: bool
    #: As the query string's `year` gives it.
    key: str
    #: Each group of the chooser, with its keys and names.
    menu: dict[str, dict[str, str]]
    #: The last year held that has begun.
    latest: LevyYear
    is_latest_current: bool
    #: No estimate was asked for and the last levy was zero, so the page says only that.
    is_unasked: bool


def choose(query: QueryDict) -> Choice:
    """An unknown year is a 404. An option that the year lacks is left over from another, and dropped."""
    years, outlook = usable_years(), outlook_year()
    own = {each.id: each for each in reversed(years)}
    lent = {
        f"now-{each.id}": each
        for each in own.values()
        if can_lend_terms(each) and each.starts < outlook.starts
    }
    latest = next(each for each in own.values() if each.starts < outlook.starts)
    is_current, is_asked = latest.starts == outlook.starts - 1, any(map(query.get, _ASKING))
    key = query.get("year") or outlook_key()
    if is_current and not (is_asked or latest.is_zero):
        key = latest.id
    if key not in own and key not in lent:
        raise Http404
    year = own.get(key) or outlook_year(lent[key])
    options = Options(
        rating_override=bool(year.rating_override and query.get("rating_override")),
        transitional_protection=bool(year.transition and query.get("transitional_protection")),
    )
    menu = {
        "Today's scores, on an earlier year's terms": {
            key: f"Today's scores on the terms of {each.name}" for key, each in lent.items()
        },
        "A levy year, with its own scores": {
            key: each.name + (" (no levy)" if each.is_zero else "") for key, each in own.items()
        },
    }
    return Choice(
        year, options, key not in own, key, menu, latest, is_current, latest.is_zero and not is_asked
    )


def outlook_key() -> str:
    """The `year` that shows the levy whose scores are being collected today."""
    outlook = outlook_year()
    return outlook.id if load_levy_year(outlook.id).starts == outlook.starts else f"now-{outlook.id}"
