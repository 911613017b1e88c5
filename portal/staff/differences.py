"""An audit row, in words."""

from datetime import date
from typing import Any, NamedTuple

from portal.staff.records import NOUNS
from schemes.intake.tables import Kind
from schemes.models import Change
from schemes.store.records import RECORD_TYPES, RecordType
from scoring.facts import FIGURES
from scoring.wording import day


class Difference(NamedTuple):
    label: str
    before: str
    after: str


class Description(NamedTuple):
    title: str
    is_new: bool
    differences: list[Difference]


def describe(change: Change) -> Description:
    """Gives the values that differ, and those that say which of its subject's records this is."""
    kind = RECORD_TYPES[change.table]
    before, after = change.before or {}, change.after or {}
    if before:
        columns = [name for name in kind.attributes if name in kind.table.key or before[name] != after[name]]
    else:
        columns = [name for name in kind.attributes if after[name] is not None and after[name] is not False]
    subject = " in ".join(filter(None, (change.entity_id, change.scheme_id)))
    return Description(
        f"{'Changed' if before else 'New'} {NOUNS[change.table]}: {subject}",
        not before,
        [
            Difference(_label(name), _text(kind, name, before.get(name)), _text(kind, name, after[name]))
            for name in columns
            if name not in ("reference", "scheme")
        ],
    )


def _label(column: str) -> str:
    return FIGURES.get(column) or column.replace("_", " ").capitalize()


def _text(kind: RecordType, name: str, value: Any) -> str:
    if value is None:
        return "blank"
    if isinstance(value, bool):
        return "yes" if value else "no"
    column = kind.table.by_name[name]
    if column.kind is Kind.DATE:
        return day(date.fromisoformat(str(value)))
    if column.kind is Kind.CHOICE:
        return str(dict(kind.model._meta.get_field(name).choices).get(value, value))
    return f"{value:,.15g}" if isinstance(value, int | float) else str(value)
