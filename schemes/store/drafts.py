"""Keeps accounts that wait for a person, and PDFs that wait to be read."""

import hashlib
from collections.abc import Iterable, Iterator
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from schemes.intake.batch import Batch, Row
from schemes.models import Accounts, Draft, PdfJob
from schemes.store.journal import Journal
from schemes.store.originals import Originals

DRAFTS, PDFS = "accounts_awaiting_review", "documents_to_be_read"


def store_drafts(batch: Batch, journal: Journal, originals: Originals) -> None:
    for row in batch.drafts:
        values = dict(row.values)
        doubts = list(values.pop("doubts"))
        content = originals.content_for(row) or str(values.get("filed_on")).encode()
        identity = {
            "entity_id": values["reference"],
            "period_end": values["period_end"],
            "digest": hashlib.sha256(content).hexdigest(),
        }
        draft, outcome = Draft.objects.filter(**identity).first(), "unchanged"
        if draft is None:
            columns = {"values": values, "doubts": doubts, "original_id": originals.id_for(row)}
            draft, outcome = Draft.objects.create(**identity, **columns), "added"
        elif "origins" in values and (draft.doubts != doubts or "origins" not in draft.values):
            # Read at last, or by a later release. The register may have given its filing date.
            if (
                values["filed_on_assumed"]
                and draft.values.get("filed_on")
                and not draft.values.get("filed_on_assumed")
            ):
                values = _filed_on(values, draft.values["filed_on"])
            Draft.objects.filter(pk=draft.pk).update(values=values, doubts=doubts)
            outcome = "changed"
        journal.counts[DRAFTS, outcome] += 1
        journal.drafts += [draft.pk] * (outcome != "unchanged")
    for digest, picture in batch.cuttings.items() if originals.is_wanted else ():
        if not default_storage.exists(cutting_path(digest)):
            default_storage.save(cutting_path(digest), ContentFile(picture))


def _filed_on(values: dict[str, Any], on: str) -> dict[str, Any]:
    dated = {"filed_on": on, "filed_on_assumed": False}
    last = values.get("comparatives")
    return values | dated | ({"comparatives": {**last, **dated}} if last else {})


def cutting_path(digest: str) -> str:
    return f"cuttings/{digest[:2]}/{digest}.png"


def queue_pdfs(batch: Batch, journal: Journal, originals: Originals) -> None:
    """One that is already waiting its turn is not queued again."""
    for row in batch.unread:
        subject = {"reference": row.values.get("reference", ""), "status": PdfJob.Status.WAITING}
        digest = hashlib.sha256(originals.content_for(row) or b"").hexdigest()
        is_new = not PdfJob.objects.filter(**subject, original__content__contains=digest).exists()
        journal.counts[PDFS, "added" if is_new else "unchanged"] += 1
        if is_new and (original := originals.id_for(row)):
            PdfJob.objects.create(**subject, original_id=original, change_set=journal.change_set)


def without_doubtful_hints(rows: Iterable[Row], drafts: list[Row]) -> Iterator[Row]:
    """What a doubtful filing suggests of an entity, such as being a charity, must not move a stored score."""
    files = {row.place.file for row in drafts}
    return (
        row
        for row in rows
        if not (
            row.is_fallback
            and row.place.file in files
            and Accounts.objects.filter(entity=row.values["reference"]).exists()
        )
    )
