"""Stored changes in words, with a correction of a whole set of accounts set against the set that it beats."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from portal.ui.record_changes import Description, Naming, describe
from schemes.models import Accounts, Change
from schemes.selectors.record_types import RECORD_TYPES
from schemes.store import Edit
from scoring.engine.counting_accounts import precedence
from scoring.facts import Source


class Described(NamedTuple):
    change: Change
    description: Description


def described(changes: Sequence[Change], name: Naming = str) -> list[Described]:
    """A whole set's audit row says only that a set was added, and a reader wants to know what differs."""
    originals = sets_near(filter(_is_overlay, changes))
    return [
        Described(each, _against_original(each, originals) if _is_overlay(each) else describe(each, name))
        for each in changes
    ]


def sets_near(changes: Iterable[Change]) -> list[Accounts]:
    """Every version of their companies' own accounts, oldest first."""
    theirs = Accounts.objects.filter(entity__in={each.entity_id for each in changes})
    return list(theirs.exclude(source=Source.CORRECTION).order_by("pk"))


def held_before(change: Change, sets: list[Accounts]) -> list[Accounts]:
    """Those for its period that had arrived by then. Of one set's versions, the first was the one in use."""
    period_end, at = (change.before or change.after or {})["period_end"], change.change_set.created_at
    return [
        each
        for each in sets
        if (each.entity_id, str(each.period_end)) == (change.entity_id, period_end)
        and each.created_at <= at
        and (each.superseded_at is None or each.superseded_at > at)
    ]


def _is_overlay(change: Change) -> bool:
    if change.table != "accounts" or (change.before and change.after):
        return False
    return bool((change.before or change.after or {}).get("source") == Source.CORRECTION)


def _against_original(change: Change, originals: list[Accounts]) -> Description:
    if not (rivals := held_before(change, originals)):
        return describe(change)
    original = RECORD_TYPES["accounts"].values(max(rivals, key=precedence))
    original |= {name: each.isoformat() for name, each in original.items() if hasattr(each, "isoformat")}
    # An audit row has only the columns that there were when it was written.
    columns = (change.before or change.after or {}).keys()
    original = {name: each for name, each in original.items() if name in columns}
    return describe(Edit("accounts", change.before or original, change.after or original))
