"""A change to a record, made or proposed, in words."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from schemes.intake.tables import Kind
from schemes.intake.tables.wording import label, shown_in
from schemes.models import Change, Entity
from schemes.month_ends import uk_today
from schemes.selectors.record_types import RECORD_TYPES, RecordType, Values
from schemes.store import Edit
from scoring.wording import day

#: What one record of each table is called.
NOUNS = {
    "entities": "company",
    "schemes": "scheme",
    "ownership": "change of owner",
    "accounts": "set of accounts",
    "charges": "charge",
    "ratings": "credit rating",
    "head_counts": "certified head count",
    "standard_changes": "change of accounting standard",
    "employers": "employer",
    "guarantees": "guarantor",
    "outside_scores": "outside score",
    "funding": "set of funding figures",
    "member_counts": "member count",
    "certifications": "guarantee certification",
    "asset_backed": "asset-backed contribution",
    "valuations": "valuation",
}
#: What tells a company's records apart in a list of titles.
_WHICH = {"period_end": "to ", "provider": "", "scored_on": "", "valued_on": "at "}
_OWNERS = ("parent", "owner")
#: From an owner's reference to what the reader may be told of it.
Naming = Callable[[str], str]


class Difference(NamedTuple):
    label: str
    before: str
    after: str


class Description(NamedTuple):
    title: str
    is_new: bool
    is_removed: bool
    differences: list[Difference]
    #: What it means, where the values alone could mislead.
    note: str = ""


def owners_in(changes: Iterable[Change | Edit]) -> set[str]:
    sides = (values or {} for each in changes for values in (each.before, each.after))
    return {values[column] for values in sides for column in _OWNERS if values.get(column)}


def naming(names: Mapping[str, Entity], otherwise: Naming = lambda _: "another company") -> Naming:
    return lambda reference: str(names[reference]) if reference in names else otherwise(reference)


def describe(change: Change | Edit, name_of: Naming = str) -> Description:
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

    def text(name: str, values: Values) -> str:
        if name in _OWNERS:
            return name_of(values[name]) if values.get(name) else "none"
        return _text(kind, name, values)

    return Description(
        f"{verb} {NOUNS[change.table]}: {subject}{which}",
        not before,
        not after,
        [Difference(label(name), text(name, before), text(name, after)) for name in columns],
        _of_ownership(kind, before, after, name_of),
    )


def _of_ownership(kind: RecordType, before: Values, after: Values, name_of: Naming) -> str:
    if before and "parent" in after and before.get("parent") != after["parent"]:
        return (
            "Not a sale: our record of its parent is corrected for all history, "
            "up to any dated change of owner."
        )
    if kind.name != "ownership":
        return ""
    on = _text(kind, "owned_from", after or before)
    if not after:
        return f"Our record is corrected: it did not change hands on {on}."
    if before:
        return f"Not a further sale: our record of who owned it from {on} is corrected."
    is_ahead = str(after["owned_from"]) > str(uk_today())
    if not after["owner"]:
        return f"{'To cease' if is_ahead else 'Ceased'} to have a parent on {on}."
    return f"{'To be sold' if is_ahead else 'Sold'} to {name_of(after['owner'])} on {on}."


def _text(kind: RecordType, name: str, record: Values) -> str:
    value, column = record.get(name), kind.table.by_name.get(name)
    if value is not None and column and column.kind is Kind.DATE:
        with suppress(ValueError):
            return day(date.fromisoformat(str(value)))
    if value is not None and column and column.kind is Kind.CHOICE:
        return str(dict(kind.model._meta.get_field(name).choices).get(value, value))
    return shown_in(record, name)
