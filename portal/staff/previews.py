"""What storing an upload would do, found by storing it and rolling back."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import QuerySet

from portal.access.visibility import entities_for, schemes_for
from portal.staff.submissions import read
from schemes.batches import in_batches
from schemes.intake.batch import Problem
from schemes.models import Change, Entity, Scheme, Upload
from schemes.store import store


class Subject(NamedTuple):
    """An entity or scheme that would be changed, linked to, or named as a parent."""

    kind: str
    id: str
    name: str
    is_new: bool
    #: It exists, and the uploader may not see it. A link to it could show it to them.
    is_hidden: bool


@dataclass(frozen=True, slots=True)
class Preview:
    summary: list[str]
    warnings: list[Problem]
    changes: list[Change]
    #: The hidden ones first.
    subjects: list[Subject]

    @property
    def hidden(self) -> list[Subject]:
        return [each for each in self.subjects if each.is_hidden]


def preview(upload: Upload) -> Preview:
    """Raises IntakeError if it could not be stored as the records now stand."""
    batch = read(upload)
    with transaction.atomic():
        outcome = store(batch, reason="Preview")
        changes = list(outcome.change_set.changes.order_by("pk")) if outcome.change_set else []
        transaction.set_rollback(True)
    # Only now, or the upload's own links would widen what its sender is taken to see.
    references = {each.entity_id for each in changes} | {_new_parent(each) for each in changes}
    subjects = [
        *_subjects("company", references, Entity.objects.all(), entities_for(upload.uploader)),
        *_subjects(
            "scheme", {each.scheme_id for each in changes}, Scheme.objects.all(), schemes_for(upload.uploader)
        ),
    ]
    subjects.sort(key=lambda each: not each.is_hidden)
    return Preview(outcome.summary(), batch.warnings, changes, subjects)


def _new_parent(change: Change) -> str | None:
    parent = (change.after or {}).get("parent")
    return None if parent == (change.before or {}).get("parent") else parent


def _subjects(
    kind: str, ids: set[str | None], stored: QuerySet[Any], visible: QuerySet[Any]
) -> list[Subject]:
    found = []
    for batch in in_batches(sorted(filter(None, ids))):
        names = dict(stored.filter(pk__in=batch).values_list("pk", "name"))
        hidden = set(names) - set(visible.filter(pk__in=batch).values_list("pk", flat=True))
        found += [Subject(kind, pk, names.get(pk) or pk, pk not in names, pk in hidden) for pk in batch]
    return found
