"""Records the events that one check of the register shows."""

from collections.abc import Iterator
from datetime import date, timedelta
from functools import partial

from django.db import transaction

from schemes.companies_house.charge_events import new_charges
from schemes.companies_house.fields import Json, text, when
from schemes.companies_house.filing_signs import Sign, signs_in
from schemes.companies_house.insolvency_events import STATUSES, procedures
from schemes.companies_house.profiles import accounts_due_on, is_overdue
from schemes.companies_house.strike_off_events import DISSOLVED, dissolution, restorations, strike_offs
from schemes.events.kinds import KINDS
from schemes.events.recording import record
from schemes.events.reports import Report, reconcile
from schemes.models import Event
from scoring.wording import day

#: Of the kinds of event that pass with time, older ones are not worth listing.
HISTORY = timedelta(days=3 * 366)
SEVERAL_DIRECTORS, CLOSE_TOGETHER = 3, timedelta(days=60)
_WORDS = {
    "auditor_resigned": "Its auditor resigned.",
    "capital_reduced": "It reduced its share capital or share premium.",
}


@transaction.atomic
def record_events(
    number: str, profile: Json, filings: list[Json], charges: list[Json], cases: list[Json], today: date
) -> None:
    signs, since = signs_in(filings, today), today - HISTORY
    dissolved = dissolution(profile, signs, today)
    reports = [
        *([dissolved] if dissolved else [*restorations(signs), *_late_accounts(profile, today)]),
        *strike_offs(profile, signs, dissolved, today),
        *procedures(profile, cases, signs, dissolved, today),
        *_year_ends(signs),
        *_departures(signs),
        *(Report(each.name, each.on, _WORDS[each.name]) for each in signs if each.name in _WORDS),
    ]
    reports = [each for each in reports if each.on >= since or not KINDS[each.kind].lasts_days]
    reconcile(number, reports, Event.Source.REGISTER, partial(_why_gone, profile, bool(dissolved)))
    record(new_charges(number, charges, since, today), Event.Source.REGISTER)


def _why_gone(profile: Json, is_dissolved: bool, event: Event) -> str:
    """Nothing is withdrawn on the strength of a reply that has left a field out."""
    status = text(profile, "company_status")
    if event.source != Event.Source.REGISTER or not status:
        return ""
    if is_dissolved:
        return "" if event.kind == "dissolved" else DISSOLVED
    if event.kind == "dissolved":
        return "It is back on the register."
    if event.kind == "accounts_late":
        is_known = is_overdue(profile) is not None
        return "These accounts have been filed, or are no longer due." if is_known else ""
    is_troubled = status in STATUSES and event.kind != "strike_off_proposed"
    return "" if is_troubled else "The register no longer shows this."


def _late_accounts(profile: Json, today: date) -> Iterator[Report]:
    if is_overdue(profile):
        due = accounts_due_on(profile)
        words = f"Its accounts were due by {day(due)}, and are late." if due else "Its accounts are late."
        yield Report(f"accounts_late/{due or 'undated'}", due + timedelta(days=1) if due else today, words)


def _year_ends(signs: list[Sign]) -> Iterator[Report]:
    for sign in signs:
        if sign.name == "year_end_changed":
            old, new = (
                when(sign.filing, "description_values", each) for each in ("made_up_date", "new_date")
            )
            dates = f" from {day(old)} to {day(new)}" if old and new else ""
            yield Report(sign.name, sign.on, f"It moved its year end{dates}.")


def _departures(signs: list[Sign]) -> Iterator[Report]:
    """The names serve only to count each director once."""
    left = [
        (
            when(sign.filing, "description_values", "termination_date") or sign.on,
            text(sign.filing, "description_values", "officer_name").casefold() or str(position),
        )
        for position, sign in enumerate(signs)
        if sign.name == "director_left"
    ]
    for on in {on for on, _ in left}:
        count = len({name for each, name in left if timedelta(0) <= on - each <= CLOSE_TOGETHER})
        if count >= SEVERAL_DIRECTORS:
            yield Report("directors_left", on, f"{count} directors left within {CLOSE_TOGETHER.days} days.")
