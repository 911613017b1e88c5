"""Keeps the files that accounts came from. Each content is on disk once, however often it is sent."""

import hashlib
from collections import defaultdict
from functools import cached_property
from itertools import chain
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from schemes.intake.batch import Batch, Row, refusal
from schemes.models import Original


def keep(name: str, content: bytes, **columns: Any) -> Original:
    digest = hashlib.sha256(content).hexdigest()
    path = f"{digest[:2]}/{digest}"
    # A copy of the wrong size was cut short by a crash. Saving again picks another name.
    if not (default_storage.exists(path) and default_storage.size(path) == len(content)):
        path = default_storage.save(path, ContentFile(content))
    return Original.objects.create(
        name=name.rpartition("/")[2][-255:], size=len(content), content=path, **columns
    )


def content_of(original: Original) -> bytes:
    """Raises IntakeError if the file has gone."""
    try:
        with original.content.open("rb") as file:
            return bytes(file.read())
    except FileNotFoundError:
        raise refusal(original.name, "The portal's copy of this file is missing from its folder.") from None


class Originals:
    """The files of one batch, each kept when a stored row first needs it."""

    def __init__(self, batch: Batch, *, is_wanted: bool) -> None:
        self._batch = batch
        self.is_wanted = is_wanted
        self._kept: dict[str, int] = {}
        self._warned_of = {each.place.file for each in batch.warnings}

    def content_for(self, row: Row) -> bytes | None:
        return self._batch.files.get(row.place.file)

    def id_for(self, row: Row) -> int | None:
        """A row that was typed from a file already kept names it as `original_id`."""
        name, content = row.place.file, self.content_for(row)
        if content is None or not self.is_wanted:
            return row.values.get("original_id")
        if name not in self._kept:
            entities, schemes = (sorted(self._subjects[name, column]) for column in ("reference", "scheme"))
            is_filing = "origins" in row.values or "doubts" in row.values
            is_for_staff = name in self._warned_of and not is_filing
            kept = keep(name, content, entities=entities, schemes=schemes, is_for_staff=is_for_staff)
            self._kept[name] = kept.pk
        return self._kept[name]

    @cached_property
    def _subjects(self) -> defaultdict[tuple[str, str], set[str]]:
        subjects = defaultdict(set)
        for row in chain(*self._batch.rows.values(), self._batch.drafts, self._batch.unread):
            for column in ("reference", "scheme"):
                if column in row.values:
                    subjects[row.place.file, column].add(row.values[column])
        return subjects
