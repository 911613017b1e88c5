"""Keeps an import from undoing what somebody has put right.

A correction holds the columns that it changed, or keeps out the record that it removed, until it is
reverted. One that blanks a value keeps out only that value, so that a real insolvency can follow a mistaken
one. A set of accounts carries its own list of what was corrected, which a later revision does not inherit:
the revision replaces the corrected set, and staff are asked whether the correction still holds.
"""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from types import SimpleNamespace
from typing import Any, NamedTuple

from django.utils import timezone

from schemes.db.lookups import Among
from schemes.intake.batch import Problem, Rows, Tally
from schemes.models import Accounts, Change, ChangeSet, Question
from schemes.selectors.record_types import RECORD_TYPES, RecordType, Values, is_same
from scoring.engine.counting_accounts import precedence
from scoring.facts import Source

CORRECTED = "Corrected by staff"
KEPT = "This was corrected by hand, so it was not changed."
_Key = tuple[str, ...]
#: Entering one of these by hand puts the facts right. Adding a company or an employer is only setting up.
_HELD_WHEN_ADDED = ("ownership", "charges", "ratings", "head_counts", "standard_changes", "outside_scores")


class _Held(NamedTuple):
    value: Any
    instead_of: Any = None

    def gives_way_to(self, offered: Any) -> bool:
        return self.value is None and not is_same(offered, self.instead_of)


def respecting_corrections(kind: RecordType, rows: Rows, warnings: list[Problem]) -> Rows:
    held, removed = _corrected(kind) if rows else ({}, set())
    if not (held or removed):
        return rows
    kept, tally = Rows(), Tally()
    for row in rows:
        key = kind.text_key(row.values)
        if key in removed:
            tally.add(row.place, "This record was removed by hand, so it was left out.")
            continue
        columns = {
            name: each.value
            for name, each in held.get(key, {}).items()
            if name in row.values and not each.gives_way_to(row.values[name])
        }
        for column, value in columns.items():
            if not (is_same(row.values[column], value) or row.is_fallback):
                tally.add(replace(row.place, column=column), KEPT)
        kept.append(
            replace(row, values={name: each for name, each in row.values.items() if name not in columns})
        )
    tally.add_to(warnings)
    return kept


def corrected_columns(old: Accounts, new: Values) -> dict[str, Any]:
    """What differs from the set as it was supplied, once `old` is corrected to `new`."""
    kind = RECORD_TYPES["accounts"]
    supplied = kind.values(old) | old.corrected
    names = kind.table.by_name.keys() - kind.table.key
    return {name: supplied[name] for name in sorted(names) if not is_same(supplied[name], new[name])}


def arrival(old: Accounts) -> datetime:
    """Correcting a set does not make it newer, unless that renews a correction of the whole set."""
    return timezone.now() if old.source == Source.CORRECTION else old.created_at


def standing_corrections(old: Accounts, offered: Values) -> dict[str, Any]:
    """The corrected values that outlast another copy of a set.

    With no filing date to go by, a figure that has changed since it was corrected is taken for a revision.
    """
    is_same_filing = not (old.filed_on_assumed or offered["filed_on_assumed"])
    return {
        name: getattr(old, name)
        for name, supplied in old.corrected.items()
        if is_same_filing or offered[name] is None or is_same(offered[name], supplied)
    }


def _corrected(kind: RecordType) -> tuple[dict[_Key, dict[str, _Held]], set[_Key]]:
    held: dict[_Key, dict[str, _Held]] = {}
    removed: set[_Key] = set()
    # Not a join, which PostgreSQL would plan as if a correction had as many changes as a load.
    standing = ChangeSet.objects.filter(is_correction=True, reverted_by=None).values_list("pk", flat=True)
    if not standing:
        return held, removed
    changes = Change.objects.filter(Among("change_set", standing), table=kind.name)
    for before, after in changes.order_by("pk").values_list("before", "after"):
        key = kind.text_key(after or before or {})
        if after is None:
            removed.add(key)
            if kind.name == "accounts":  # The same set could come again without its date.
                removed.add(kind.text_key({**(before or {}), "filed_on": None}))
        elif before is None:
            removed.discard(key)
            stated = {
                name: _Held(each)
                for name, each in after.items()
                if each is not None and name not in kind.table.key
            }
            held[key] = stated if kind.name in _HELD_WHEN_ADDED else {}
        elif kind.name != "accounts":
            held.setdefault(key, {}).update(
                {
                    name: _Held(each, before.get(name))
                    for name, each in after.items()
                    if before.get(name) != each
                }
            )
    return held, removed


def ask_about_corrections(new: Values, replaced: Accounts | None, amended: Iterable[Accounts]) -> bool:
    """`amended` has the company's sets that staff have corrected. Says whether there was anything to ask."""
    rank = precedence(SimpleNamespace(**new))
    beaten = [
        each
        for each in amended
        if each.period_end == new["period_end"] and (each is replaced or precedence(each) < rank)
    ]
    proposed = {
        name: getattr(each, name)
        for each in sorted(beaten, key=precedence)
        for name in each.corrected.keys() - {"backdated_for_levy"}
        if getattr(each, name) != new[name]
    }
    if proposed:
        subject = {"entity_id": new["reference"], "period_end": new["period_end"]}
        Question.objects.open().filter(**subject, kind=Question.Kind.CORRECTION_HOLDS).delete()
        Question.objects.create(**subject, kind=Question.Kind.CORRECTION_HOLDS, proposed=proposed)
    return bool(proposed)


def stop_asking_about(old: Accounts, reverted: Accounts) -> None:
    """Nobody is asked whether a correction still holds once it has been taken back."""
    asked = Question.objects.open().filter(
        entity=old.entity_id, period_end=old.period_end, kind=Question.Kind.CORRECTION_HOLDS
    )
    for question in asked:
        for name in old.corrected.keys() & question.proposed.keys():
            if is_same(question.proposed[name], getattr(old, name)):
                question.proposed[name] = getattr(reverted, name)
                if name not in reverted.corrected:
                    del question.proposed[name]
        if question.proposed:
            question.save()
        else:
            question.delete()
