"""Keeps accounts that wait for a person."""

import hashlib

from schemes.intake.batch import Row
from schemes.models import Accounts, Draft
from schemes.store.journal import Journal
from schemes.store.originals import Originals

DRAFTS = "accounts_awaiting_review"


def store_drafts(rows: list[Row], journal: Journal, originals: Originals) -> None:
    for row in rows:
        values = dict(row.values)
        doubts = list(values.pop("doubts"))
        content = originals.content_for(row) or str(values.get("filed_on")).encode()
        identity = {
            "entity_id": values["reference"],
            "period_end": values["period_end"],
            "digest": hashlib.sha256(content).hexdigest(),
        }
        held = Draft.objects.filter(**identity).first()
        if held is None:
            Draft.objects.create(**identity, values=values, doubts=doubts, original_id=originals.id_for(row))
        elif is_reread := held.doubts != doubts and "origins" in values:  # By a later release.
            Draft.objects.filter(pk=held.pk).update(values=values, doubts=doubts)
        journal.counts[DRAFTS, "added" if held is None else "changed" if is_reread else "unchanged"] += 1


def without_doubtful_hints(rows: list[Row], drafts: list[Row]) -> list[Row]:
    """What a doubtful filing suggests of an entity, such as being a charity, must not move a stored score."""
    files = {row.place.file for row in drafts}
    return [
        row
        for row in rows
        if not (
            row.is_fallback
            and row.place.file in files
            and Accounts.objects.filter(entity=row.values["reference"]).exists()
        )
    ]
