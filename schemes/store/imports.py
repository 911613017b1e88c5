from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from typing import Any

from django.db import transaction

from schemes import tasks
from schemes.db.bulk import in_batches
from schemes.db.locks import lock_records_for_change
from schemes.db.lookups import prefer_indexes
from schemes.intake.batch import Batch, Row, Rows, refusal
from schemes.intake.facts import loop_refusal
from schemes.models import ChangeSet, Entity
from schemes.rescoring.schedule import open_day
from schemes.rescoring.signals import drafts_stored, links_changed, schemes_added, valuations_changed
from schemes.selectors.record_types import RECORD_TYPES, RecordType, Values
from schemes.store.accounts import store_accounts
from schemes.store.drafts import DRAFTS, PDFS, queue_pdfs, store_drafts, without_doubtful_hints
from schemes.store.groups import question_owners, regroup, respecting_sales
from schemes.store.journal import Journal
from schemes.store.kept_corrections import respecting_corrections
from schemes.store.originals import Originals
from schemes.store.upserts import create_missing, upsert
from scoring import ParentCycleError


@dataclass(frozen=True, slots=True)
class Outcome:
    #: None where nothing changed, and after a dry run.
    change_set: ChangeSet | None
    #: Rows by table, and by whether they were added, changed, removed or unchanged.
    counts: Counter[tuple[str, str]]

    def summary(self) -> list[str]:
        lines = []
        for table in (*RECORD_TYPES, DRAFTS, PDFS):
            parts = [
                f"{count:,} {what}" for (name, what), count in sorted(self.counts.items()) if name == table
            ]
            if parts:
                lines.append(f"{table.replace('_', ' ').capitalize()}: {', '.join(parts)}")
        return lines


def store(
    batch: Batch, *, reason: str, actor: Any = None, dry_run: bool = False, is_correction: bool = False
) -> Outcome:
    """Adds or updates the batch's rows. Raises IntakeError, having stored nothing, if it cannot.

    Unless this is itself a correction, what staff have corrected stays, with a warning on the batch.
    """
    with journal_for(reason, actor, dry_run=dry_run, is_correction=is_correction) as journal:
        originals, mentioned = Originals(batch, is_wanted=not dry_run), _mentioned(batch)
        for kind in RECORD_TYPES.values():
            rows = batch.rows.get(kind.name, Rows())
            if not is_correction:
                rows = respecting_corrections(kind, rows, batch.warnings)
                rows = respecting_sales(rows, batch) if kind.model is Entity else rows
            if kind.name == "accounts":
                store_drafts(batch, journal, originals)
                queue_pdfs(batch, journal, originals)
                store_accounts(rows, journal, originals, batch.warnings)
            elif kind.name in ("entities", "schemes"):
                upsert(kind, _described(kind, without_doubtful_hints(rows, batch.drafts)), journal)
                create_missing(kind, sorted(filter(None, mentioned.pop(kind.name))), journal)
            else:
                upsert(kind, rows.values(), journal)
        _regroup(batch, journal)
        question_owners(batch)
    return Outcome(journal.change_set if journal.has_changes and not dry_run else None, journal.counts)


@contextmanager
def journal_for(reason: str, actor: Any, *, dry_run: bool = False, **columns: Any) -> Iterator[Journal]:
    """The transaction of one change set."""
    with transaction.atomic():
        lock_records_for_change()
        open_day()  # So that the month ends to score are known even before the scheduler has run.
        prefer_indexes()
        if "reverts" in columns and ChangeSet.objects.filter(reverts=columns["reverts"]).exists():
            raise refusal("", "That correction has already been reverted.")
        journal = Journal(ChangeSet.objects.create(reason=reason, actor=actor, **columns))
        yield journal
        journal.close()
        if dry_run or not journal.has_changes:
            transaction.set_rollback(True)
        else:
            if journal.schemes:
                schemes_added.send(sender=ChangeSet, schemes=journal.schemes)
            if journal.links:
                links_changed.send(sender=ChangeSet, links=journal.links)
            if journal.revalued:
                valuations_changed.send(sender=ChangeSet, schemes=journal.revalued)
            if journal.drafts or journal.counts[PDFS, "added"]:
                drafts_stored.send(sender=ChangeSet, drafts=journal.drafts)
            tasks.wake_workers(len(journal.to_rescore))


def _regroup(batch: Batch, journal: Journal) -> None:
    try:
        regroup(journal.relinked)
    except ParentCycleError as error:
        raise loop_refusal(batch, error) from error


def _described(kind: RecordType, rows: Iterable[Row]) -> Iterable[Values]:
    """One set of values for each entity or scheme, with what filings suggest where nobody has said."""
    suggested: dict[str, Values] = {}
    stated: dict[str, Values] = {}
    for row in rows:
        (key,) = kind.key(row.values)
        if row.is_fallback:
            suggested[key] = row.values
        else:
            stated[key] = {**stated[key], **row.values} if key in stated else row.values
    for references in in_batches(list(suggested)):
        for reference in (
            Entity.objects.filter(pk__in=references).exclude(name="").values_list("pk", flat=True)
        ):
            del suggested[reference]
    for key in suggested.keys() & stated.keys():
        stated[key] = {**suggested[key], **stated[key]}
    return (suggested | stated).values()


def _mentioned(batch: Batch) -> dict[str, set[Any]]:
    """The ids of the entities and schemes that any row refers to, with None for a blank."""
    entities: set[Any] = set()
    schemes: set[Any] = set()
    for values in chain(
        *(rows.values() for rows in batch.rows.values()), (row.values for row in batch.drafts)
    ):
        entities.update((values.get("reference"), values.get("parent"), values.get("owner")))
        schemes.add(values.get("scheme"))
    return {"entities": entities, "schemes": schemes}
