"""Stored changes in words, with corrected accounts set against the accounts that they correct."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from portal.audit.differences import Description, describe
from schemes.models import Accounts, Change, Entity
from schemes.store import Edit
from schemes.store.records import RECORD_TYPES
from scoring.counting import precedence
from scoring.facts import Source


class Described(NamedTuple):
    change: Change
    description: Description


def described(changes: Sequence[Change]) -> list[Described]:
    """A correction's audit row says only that a set was added, and a reader wants to know what differs."""
    corrected = {each.entity_id for each in changes if _is_overlay(each)}
    originals = list(
        Accounts.objects.filter(entity__in=corrected).exclude(source=Source.CORRECTION).order_by("-pk")
    )
    return [
        Described(each, _against_original(each, originals) if _is_overlay(each) else describe(each))
        for each in changes
    ]


def parents_in(changes: Iterable[Change]) -> set[str]:
    sides = (values or {} for each in changes for values in (each.before, each.after))
    return {values["parent"] for values in sides if values.get("parent")}


def with_parents_named(item: Described, names: Mapping[str, Entity]) -> Described:
    """Gives parents by name, and hides a former one that is not the viewer's to see."""

    def name(values: Mapping[str, str] | None) -> str:
        parent = (values or {}).get("parent")
        return str(names.get(parent, "another company")) if parent else "none"

    change, description = item
    lines = [
        each._replace(before=name(change.before), after=name(change.after))
        if each.label == "Parent"
        else each
        for each in description.differences
    ]
    return Described(change, description._replace(differences=lines))


def _is_overlay(change: Change) -> bool:
    if change.table != "accounts" or (change.before and change.after):
        return False
    return bool((change.before or change.after or {}).get("source") == Source.CORRECTION)


def _against_original(change: Change, originals: list[Accounts]) -> Description:
    correction, at = change.before or change.after or {}, change.change_set.created_at
    rivals = [
        each
        for each in originals
        if (each.entity_id, str(each.period_end)) == (change.entity_id, correction["period_end"])
        and each.created_at <= at
        and (each.superseded_at is None or each.superseded_at > at)
    ]
    if not rivals:
        return describe(change)
    original = RECORD_TYPES["accounts"].values(max(rivals, key=precedence))
    original |= {name: each.isoformat() for name, each in original.items() if hasattr(each, "isoformat")}
    return describe(Edit("accounts", change.before or original, change.after or original))
