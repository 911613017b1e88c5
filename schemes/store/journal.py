"""The audit rows of one change set, and what they mean for scores."""

from collections import Counter
from typing import Any

from schemes import progress
from schemes.db import bulk
from schemes.db.bulk import SIZE
from schemes.intake.facts import FACTS
from schemes.models import Accounts, Change, ChangeSet, Entity, PendingRescore
from schemes.selectors.record_types import RecordType, Values


class Journal:
    def __init__(self, change_set: ChangeSet) -> None:
        self.change_set = change_set
        #: Rows by table, and by whether they were added, changed, removed or unchanged.
        self.counts: Counter[tuple[str, str]] = Counter()
        self.to_rescore: set[str] = set()
        #: Both ends of each link to an owner that is new or has gone.
        self.relinked: set[str] = set()
        #: Each scheme, with an employer or guarantor that has joined or left it.
        self.links: set[tuple[str, str]] = set()
        #: The ids of the schemes that are new.
        self.schemes: list[str] = []
        #: The schemes whose valuations have changed.
        self.revalued: set[str] = set()
        #: The ids of the drafts that are new, or newly read.
        self.drafts: list[int] = []
        self._changes: list[tuple[Any, ...]] = []

    def note(self, kind: RecordType, before: Values | None, after: Values | None) -> bool:
        """Records a difference, and says whether there was one."""
        progress.advance()
        if before == after:
            self.counts[kind.name, "unchanged"] += 1
            return False
        self.counts[kind.name, "changed" if before and after else "added" if after else "removed"] += 1
        subject = after or before or {}
        self._changes.append(
            (self.change_set.pk, kind.name, subject.get("reference"), subject.get("scheme"), before, after)
        )
        if kind.name in FACTS:
            self.to_rescore.add(subject["reference"])
        if kind.name == "schemes" and not before:
            self.schemes.append(subject["scheme"])
        if kind.name in ("employers", "guarantees") and not (before and after):
            self.links.add((subject["scheme"], subject["reference"]))
        if kind.name == "valuations":
            self.revalued.add(subject["scheme"])
        old, new = (each.get("parent") or each.get("owner") for each in (before or {}, after or {}))
        if old != new or kind.name == "ownership":
            self.relinked.update(filter(None, [subject["reference"], old, new]))
            self.to_rescore.update(filter(None, [old]))  # The group that it left changes too.
        if len(self._changes) >= SIZE:
            self._flush()
        return True

    @property
    def has_changes(self) -> bool:
        return any(outcome != "unchanged" for _, outcome in self.counts)

    def close(self) -> None:
        self._flush()
        pending = ((each, self.change_set.pk) for each in sorted(self.to_rescore))
        bulk.insert(PendingRescore, ("entity", "change_set"), pending)
        if len(self.to_rescore) >= SIZE:
            bulk.refresh_statistics(Entity, Accounts, Change, PendingRescore)

    def _flush(self) -> None:
        bulk.insert(Change, ("change_set", "table", "entity", "scheme", "before", "after"), self._changes)
        self._changes.clear()
