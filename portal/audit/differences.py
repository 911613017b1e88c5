"""A change to a record, made or proposed, in words."""

from contextlib import suppress
from datetime import date
from typing import NamedTuple

from portal.staff.records import NOUNS
from schemes.intake.tables import Kind
from schemes.intake.tables.wording import label, shown_in
from schemes.models import Change
from schemes.store import Edit
from schemes.store.records import RECORD_TYPES, RecordType, Values
from scoring.wording import day

#: What tells a company's records apart in a list of titles.
_WHICH = {"period_end": "to ", "provider": "", "scored_on": ""}


class Difference(NamedTuple):
    label: str
    before: str
    after: str


class Description(NamedTuple):
    title: str
    is_new: bool
    is_removed: bool
    differences: list[Difference]


def describe(change: Change | Edit) -> Description:
    """Gives the values that differ, and those that say which of its subject's records this is."""
    kind = RECORD_TYPES[change.table]
    before, after = change.before or {}, change.after or {}
    stated = [
        name for name in kind.attributes if name in (after or before) and name not in ("reference", "scheme")
    ]
    if before and after:
        columns = [name for name in stated if name in kind.table.key or before.get(name) != after[name]]
    else:
        values = after or before
        columns = [name for name in stated if values[name] is not None and values[name] is not False]
    subject = " in ".join(filter(None, (change.entity_id, change.scheme_id)))
    verb = "Changed" if before and after else "New" if after else "Removed"
    record = after or before
    which = "".join(
        f", {words}{_text(kind, name, record)}" for name, words in _WHICH.items() if record.get(name)
    )
    return Description(
        f"{verb} {NOUNS[change.table]}: {subject}{which}",
        not before,
        not after,
        [Difference(label(name), _text(kind, name, before), _text(kind, name, after)) for name in columns],
    )


def _text(kind: RecordType, name: str, record: Values) -> str:
    value, column = record.get(name), kind.table.by_name.get(name)
    if value is not None and column and column.kind is Kind.DATE:
        with suppress(ValueError):
            return day(date.fromisoformat(str(value)))
    if value is not None and column and column.kind is Kind.CHOICE:
        return str(dict(kind.model._meta.get_field(name).choices).get(value, value))
    return shown_in(record, name)
