"""Stores events once each, and says which are news."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.db import IntegrityError, transaction
from django.dispatch import Signal

from schemes.db.bulk import SIZE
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


def withdrawn(event: Event, on: date, why: str) -> Happening:
    """What to record in order to withdraw an event that is held."""
    return Happening(
        reference=event.entity_id,
        kind=event.kind,
        key=event.key.partition(":")[2],
        on=event.on,
        text=event.text,
        withdrawn_on=on,
        withdrawal=why,
    )


@transaction.atomic
def record(happenings: Iterable[Happening], source: str, **columns: Any) -> list[Event]:
    """Returns the events that are new. `columns` are a note's `scheme` and `author`."""
    told, today = {(each.reference, f"{each.kind}:{each.key}"[:255]): each for each in happenings}, uk_today()
    if not told:
        return []
    lock_records_for_scoring()
    theirs = Event.objects.filter(Among("entity", {reference for reference, _ in told}))
    held = {(each.entity_id, each.key): each for each in theirs}
    added, changed = [], []
    for (reference, key), each in told.items():
        if (event := held.get((reference, key))) is None:
            added.append(Event(entity_id=reference, key=key, source=source, **_columns(each) | columns))
        elif bool(each.withdrawn_on) != bool(event.withdrawn_on):
            event.withdrawn_on, event.withdrawal = each.withdrawn_on, each.withdrawal
            changed.append(event)
    try:
        with transaction.atomic():
            Event.objects.bulk_create(added, batch_size=SIZE)
    except IntegrityError:
        if theirs.all().count() == len(held):
            raise
        return record(told.values(), source, **columns)  # Another process has just stored one of them.
    Event.objects.bulk_update(changed, ["withdrawn_on", "withdrawal"], batch_size=SIZE)
    raised = [each for each in added + changed if not each.withdrawn_on and _is_current(each, today)]
    ended = [each for each in changed if each.withdrawn_on and _is_current(each, today)]
    if raised or ended:
        events_recorded.send(sender=Event, raised=raised, withdrawn=ended)
    return added


def _is_current(event: Event, today: date) -> bool:
    return (event.live_until or today) >= today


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
