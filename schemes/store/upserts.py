"""Adds or updates records of any table but the accounts."""

from collections.abc import Iterable

from schemes.db.bulk import in_batches
from schemes.models import Entity
from schemes.selectors.record_types import RecordType, Values
from schemes.store.journal import Journal


def create_missing(kind: RecordType, ids: Iterable[str], journal: Journal) -> None:
    """An entity or scheme that is only referred to exists too, with nothing known about it."""
    for batch in in_batches(ids):
        stored = set(kind.model.objects.filter(pk__in=batch).values_list("pk", flat=True))
        upsert(kind, [{kind.table.key[0]: each} for each in batch if each not in stored], journal)


def upsert(kind: RecordType, rows: Iterable[Values], journal: Journal) -> None:
    for batch in in_batches(rows):
        stored = {kind.key(kind.values(record)): record for record in kind.near(batch)}
        added = []
        for values in batch:
            if record := stored.get(kind.key(values)):
                before = kind.values(record)
                kind.assign(record, values)
                if journal.note(kind, before, kind.values(record)):
                    record.save()
            else:
                record = kind.build(values)
                if isinstance(record, Entity):
                    record.group_head_id = record.pk  # Until `regroup` has followed its parents.
                journal.note(kind, None, kind.values(record))
                added.append(record)
        kind.model.objects.bulk_create(added)
