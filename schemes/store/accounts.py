"""Storing accounts, which are superseded and never overwritten."""

from collections import defaultdict
from typing import Any

from django.utils import timezone

from schemes.batches import in_batches
from schemes.intake.batch import Row
from schemes.models import Accounts
from schemes.store.journal import Journal
from schemes.store.records import RECORD_TYPES, Values

_KIND = RECORD_TYPES["accounts"]


def store_accounts(rows: list[Row], journal: Journal) -> None:
    offered = {_filing(row.values) for row in rows}
    for batch in in_batches(rows):
        rivals: defaultdict[tuple[Any, ...], list[Accounts]] = defaultdict(list)
        for record in _KIND.near([row.values for row in batch]).filter(superseded_at=None):
            rivals[record.entity_id, record.period_end, record.source].append(record)
        superseded, added = [], []
        for row in batch:
            new = _KIND.build(row.values)
            new.read_from, new.origins = str(row.place), dict(row.values.get("origins", {}))
            candidates = rivals[_filing(row.values)[:3]]
            old = _replaced_by(new, candidates, offered)
            if old and new.filed_on_assumed:
                # An assumed date can be today's, which must not move each time that a file is loaded.
                new.filed_on, new.filed_on_assumed = old.filed_on, old.filed_on_assumed
            if journal.note(_KIND, _KIND.values(old) if old else None, _KIND.values(new)):
                added.append(new)
                if old:
                    superseded.append(old.pk)
                    candidates.remove(old)
        Accounts.objects.filter(pk__in=superseded).update(superseded_at=timezone.now())
        Accounts.objects.bulk_create(added)


def _filing(values: Values) -> tuple[Any, ...]:
    filed_on = None if values["filed_on_assumed"] else values["filed_on"]
    return values["reference"], values["period_end"], values["source"], filed_on


def _replaced_by(new: Accounts, rivals: list[Accounts], offered: set[tuple[Any, ...]]) -> Accounts | None:
    """The stored set that `new` is another version of. A set filed on another day stands beside it."""
    values = _KIND.values(new)
    stored = {_filing(_KIND.values(rival)): rival for rival in rivals}
    if same_filing := stored.get(_filing(values)):
        return same_filing
    if new.filed_on_assumed:
        undated = {"filed_on": None, "filed_on_assumed": None}
        return next((rival for rival in rivals if _KIND.values(rival) | undated == values | undated), None)
    # A real filing date takes the place of an assumed one.
    assumed = (*_filing(values)[:3], None)
    return None if assumed in offered else stored.get(assumed)
