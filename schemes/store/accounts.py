"""Storing accounts, which are superseded and never overwritten."""

from collections import defaultdict
from typing import Any

from django.utils import timezone

from schemes import bulk
from schemes.batches import in_batches
from schemes.intake.batch import Row
from schemes.models import Accounts
from schemes.store.journal import Journal
from schemes.store.originals import Originals
from schemes.store.records import RECORD_TYPES

_KIND = RECORD_TYPES["accounts"]


def store_accounts(rows: list[Row], journal: Journal, originals: Originals) -> None:
    offered = {_KIND.key(row.values) for row in rows}
    for batch in in_batches(rows):
        rivals: defaultdict[tuple[Any, ...], list[Accounts]] = defaultdict(list)
        for record in _KIND.near([row.values for row in batch]):
            rivals[record.entity_id, record.period_end, record.source].append(record)
        superseded, added = [], []
        for row in batch:
            new = _KIND.build(row.values)
            new.read_from, new.origins = str(row.place.without_folders()), dict(row.values.get("origins", {}))
            candidates = rivals[_KIND.key(row.values)[:3]]
            old = _replaced_by(new, candidates, offered)
            if old and new.filed_on_assumed:
                # An assumed date can be today's, which must not move each time that a file is loaded.
                new.filed_on, new.filed_on_assumed = old.filed_on, old.filed_on_assumed
            if journal.note(_KIND, _KIND.values(old) if old else None, _KIND.values(new)):
                new.original_id = originals.id_for(row)
                added.append(new)
                if old:
                    superseded.append(old.pk)
                    candidates.remove(old)
        Accounts.objects.filter(pk__in=superseded).update(superseded_at=timezone.now())
        bulk.insert_records(added)


def _replaced_by(new: Accounts, rivals: list[Accounts], offered: set[tuple[Any, ...]]) -> Accounts | None:
    """The stored set that `new` is another version of. A set filed on another day stands beside it."""
    values = _KIND.values(new)
    stored = {_KIND.key(_KIND.values(rival)): rival for rival in rivals}
    if same_filing := stored.get(_KIND.key(values)):
        return same_filing
    if new.filed_on_assumed:
        undated = {"filed_on": None, "filed_on_assumed": None}
        return next((rival for rival in rivals if _KIND.values(rival) | undated == values | undated), None)
    # A real filing date takes the place of an assumed one.
    assumed = (*_KIND.key(values)[:3], None)
    return None if assumed in offered else stored.get(assumed)
