"""Which of the register's cases is an insolvency event (Pensions Act 2004, section 121), and from when."""

from dataclasses import dataclass
from datetime import date, timedelta

from schemes.companies_house.fields import Json, objects, text, when

_SOLVENT = "members-voluntary-liquidation"
_EVENTS = {
    "administration-order",
    "administrative-receiver",
    "compulsory-liquidation",
    "corporate-voluntary-arrangement",
    "creditors-voluntary-liquidation",
    "in-administration",
}
#: Not a petition, which may fail, nor the date of the deed under which a receiver was later appointed.
_STARTS = {
    "administration-started-on",
    "ordered-to-wind-up-on",
    "voluntary-arrangement-started-on",
    "wound-up-on",
}
ENDS = {
    "administration-discharged-on",
    "administration-ended-on",
    "case-end-on",
    "concluded-winding-up-on",
    "voluntary-arrangement-ended-on",
}
_TROUBLED = {
    "administration",
    "insolvency-proceedings",
    "liquidation",
    "receivership",
    "voluntary-arrangement",
}
#: One procedure that follows another this closely is the same insolvency.
_HANDOVER = timedelta(days=31)
#: An older case is over, whatever its dates say, if the company is active.
LONGEST_CASE = timedelta(days=5 * 366)


@dataclass(frozen=True, slots=True)
class _Event:
    start: date
    end: date | None


def insolvent_on(status: str, cases: list[Json], today: date, notes: list[str]) -> date | None:
    """Adds a note for each case that a person must judge."""
    events = []
    for case in cases:
        kind = text(case, "type")
        if kind == _SOLVENT:
            continue
        start, end = start_of(case), max(dates_of(case, ENDS), default=None)
        if kind not in _EVENTS:
            reason = "which is not always an insolvency event"
        elif start is None:
            reason = "with no date on which it began"
        elif status == "active" and (end or today - start > LONGEST_CASE):
            reason = f"from {start.year}, but the company is active again"
        else:
            events.append(_Event(start, end))
            continue
        label = kind.replace("-", " ") or "no type given"
        notes.append(f"The register lists a case ({label}), {reason}. It is not counted as insolvency.")
    if not events:
        if status in _TROUBLED and not cases:
            notes.append("The register shows insolvency proceedings, but gives no case or date for them.")
        return None
    events.sort(key=lambda event: event.start, reverse=True)
    since = events[0].start
    for earlier in events[1:]:
        if earlier.end is None or since - earlier.end <= _HANDOVER:
            since = earlier.start
    return since


def start_of(case: Json) -> date | None:
    if dates := dates_of(case, _STARTS):
        return min(dates)
    return min(
        filter(None, (when(each, "appointed_on") for each in objects(case, "practitioners"))), default=None
    )


def dates_of(case: Json, kinds: set[str]) -> list[date]:
    return [
        on for each in objects(case, "dates") if text(each, "type") in kinds and (on := when(each, "date"))
    ]
