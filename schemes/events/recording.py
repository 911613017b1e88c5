"""Stores events once each, and says which are news."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.dispatch import Signal

from schemes.db.locks import lock_records_for_scoring
from schemes.db.lookups import Among
from schemes.events.kinds import KINDS
from schemes.models import Event
from schemes.month_ends import uk_today

#: Sent inside the transaction that stores them, with `raised` and `withdrawn`, each a list of `Event`. What
#: was already history when it was found is in neither, so a first look at an old company sends no flood.
events_recorded = Signal()


@dataclass(frozen=True, slots=True, kw_only=True)
class Happening:
    """An event as its source now tells it. Telling it again changes nothing, unless it is now withdrawn."""

    reference: str
    kind: str
    #: The source's own id for it, which is unique among the company's events of its kind.
    key: str
    on: date
    text: str
    withdrawn_on: date | None = None
    withdrawal: str = ""
    #: Only for a person's note, in place of its kind's.
    severity: str | None = None


@transaction.atomic
def record(happenings: Iterable[Happening], source: str, **columns: Any) -> list[Event]:
    """Returns the events that are new. `columns` are a note's `scheme` and `author`."""
    told, today = {(each.reference, f"{each.kind}:{each.key}"[:255]): each for each in happenings}, uk_today()
    if not told:
        return []
    lock_records_for_scoring()
    theirs = Event.objects.filter(Among("entity", {reference for reference, _ in told}))
    held = {(each.entity_id, each.key): each for each in theirs}
    added, raised, withdrawn = [], [], []
    for (reference, key), each in told.items():
        event, is_new = held.get((reference, key)), False
        if event is None:
            values = _columns(each) | columns | {"source": source}
            event, is_new = Event.objects.get_or_create(entity_id=reference, key=key, defaults=values)
        is_current = (event.live_until or today) >= today
        if is_new:
            added.append(event)
            raised += [event] * (is_current and event.withdrawn_on is None)
        elif bool(each.withdrawn_on) != bool(event.withdrawn_on):
            event.withdrawn_on, event.withdrawal = each.withdrawn_on, each.withdrawal
            event.save(update_fields=["withdrawn_on", "withdrawal"])
            (withdrawn if each.withdrawn_on else raised).extend([event] * is_current)
    if raised or withdrawn:
        events_recorded.send(sender=Event, raised=raised, withdrawn=withdrawn)
    return added


def _columns(happening: Happening) -> dict[str, Any]:
    kind = KINDS[happening.kind]
    return {
        "kind": happening.kind,
        "on": happening.on,
        "text": happening.text,
        "severity": happening.severity or kind.severity,
        "live_until": happening.on + timedelta(days=kind.lasts_days) if kind.lasts_days else None,
        "withdrawn_on": happening.withdrawn_on,
        "withdrawal": happening.withdrawal,
    }
