"""Corrections, made one record at a time by someone who saw its values first."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db import models, transaction
from django.utils import timezone

from schemes.intake.batch import IntakeError, Place, Problem, Row, refusal
from schemes.intake.tables import make_row
from schemes.intake.tables.wording import label, shown
from schemes.models import Accounts, ChangeSet, Entity, Question, Scheme
from schemes.month_ends import uk_today
from schemes.selectors.record_types import RECORD_TYPES, RecordType, Values, is_same, type_of
from schemes.store.groups import regroup
from schemes.store.imports import Outcome, journal_for
from schemes.store.journal import Journal
from schemes.store.kept_corrections import (
    CORRECTED,
    arrival,
    ask_about_corrections,
    corrected_columns,
    stop_asking_about,
)
from schemes.store.upserts import create_missing, upsert
from scoring import ParentCycleError
from scoring.facts import FIGURES

_PLACE = Place("")
_LINKS = {"reference": "entities", "parent": "entities", "owner": "entities", "scheme": "schemes"}


class StaleError(IntakeError):
    """Somebody else has changed the record since its values were seen."""


@dataclass(frozen=True, slots=True)
class Edit:
    """Values under a table's columns, typed or as JSON. `before` is None to add, and `after` to remove.

    A change need give only the record's key and the columns that differ. One to accounts that names no
    `source` corrects whichever set wins for the period. That set keeps its dates and its source.
    """

    table: str
    before: Values | None
    after: Values | None

    @property
    def entity_id(self) -> str | None:
        return (self.after or self.before or {}).get("reference")

    @property
    def scheme_id(self) -> str | None:
        return (self.after or self.before or {}).get("scheme")


def correct(edits: Sequence[Edit], *, reason: str, actor: Any = None) -> Outcome:
    """All or nothing. Raises IntakeError, which is a StaleError if a record is no longer as it was seen."""
    return _apply(edits, reason, actor, is_correction=True)


def remove(record: models.Model, *, reason: str, actor: Any = None) -> Outcome:
    """Removes any record but an entity or a scheme. The audit row keeps its values."""
    kind = type_of(record)
    return correct([Edit(kind.name, kind.values(record), None)], reason=reason, actor=actor)


def revert(change_set: ChangeSet, *, reason: str, actor: Any = None) -> Outcome:
    """Undoes a correction. An entity or scheme that it added stays, since history refers to it."""
    if not change_set.is_correction:
        raise refusal(_PLACE, "Only a correction can be reverted. To undo an upload, correct its records.")
    edits = [
        Edit(change.table, change.after, change.before)
        for change in change_set.changes.order_by("-pk")
        if change.before or change.table not in ("entities", "schemes")
    ]
    return _apply(edits, reason, actor, reverts=change_set)


def answer(question: Question, *, yes: bool, actor: Any) -> None:
    """Raises StaleError if somebody has answered it already."""
    with transaction.atomic():
        unanswered = Question.objects.open().filter(pk=question.pk)
        if not unanswered.update(answer=yes, answered_by=actor, answered_at=timezone.now()):
            raise StaleError([Problem(_PLACE, "Somebody has answered this already.")])
        if yes and (edit := proposal(question)):
            correct([edit], reason=f"{question.get_kind_display()} Yes.", actor=actor)


def proposal(question: Question) -> Edit | None:
    """What answering yes would do. None where the accounts already agree with it, or have gone."""
    record = Accounts.in_use(question.entity_id, question.period_end)
    if record is None or all(
        is_same(getattr(record, name), each) for name, each in question.proposed.items()
    ):
        return None
    key = {"reference": question.entity_id, "period_end": question.period_end}
    return Edit(
        "accounts", key | {name: getattr(record, name) for name in question.proposed}, key | question.proposed
    )


def _apply(edits: Sequence[Edit], reason: str, actor: Any, **columns: Any) -> Outcome:
    if not reason.strip():
        raise refusal(Place("", column="reason"), "Say why you are making this change.")
    with journal_for(reason, actor, **columns) as journal:
        for edit in edits:
            _edit(RECORD_TYPES[edit.table], edit, journal)
        try:
            regroup(journal.relinked)
        except ParentCycleError as error:
            column = "owner" if edits[0].table == "ownership" else "parent"
            raise refusal(Place("", column=column), str(error)) from error
    return Outcome(journal.change_set if journal.has_changes else None, journal.counts)


def _edit(kind: RecordType, edit: Edit, journal: Journal) -> None:
    seen, wanted = edit.before, edit.after
    record = (
        Accounts.in_use(seen["reference"], seen["period_end"])
        if seen and kind.model is Accounts and "source" not in seen
        else kind.find(seen or wanted or {})
    )
    if record is None and seen and wanted and seen.get("filed_on_assumed") and journal.change_set.reverts_id:
        record = _since_dated(seen, wanted)
    held = kind.values(record) if record else None
    if seen and wanted:
        wanted = {name: value for name, value in wanted.items() if not is_same(value, seen.get(name))}
        # Where the figures came from travels with them, and is no column to compare.
        seen = {name: seen.get(name) for name in wanted if name in kind.attributes}
    _check_unchanged(held, seen, wanted)
    if wanted is None:
        if kind.model in (Entity, Scheme):
            raise refusal(_PLACE, "A company or scheme cannot be removed, since its history refers to it.")
        if record:
            journal.note(kind, held, None)
            kind.withdraw(record)
        return
    if held and all(is_same(value, held.get(name, value)) for name, value in wanted.items()):
        return
    merged = {**(held or {}), **wanted}
    # An older foreign set may have been stored with no rate, since it is read at a later one's.
    needs_rate = not held or bool(wanted.keys() & {"currency", "exchange_rate"})
    values = {**merged, **make_row(kind.name, merged, _PLACE, uk_today(), needs_rate=needs_rate).values}
    for column, table in _LINKS.items():
        if values.get(column) and (table, column) != (kind.name, kind.table.key[0]):
            create_missing(RECORD_TYPES[table], [values[column]], journal)
    if kind.model is Accounts:
        _replace_accounts(record, Row(_PLACE, values), journal)
    elif held and kind.key(held) != kind.key(values):
        raise refusal(_PLACE, "That would make it another record. Remove this one, and add the other.")
    else:
        upsert(kind, [values], journal)


def _since_dated(seen: Values, wanted: Values) -> Accounts | None:
    """The set that has kept a correction since a real filing date took the place of its assumed one."""
    changed = {name for name, value in wanted.items() if not is_same(value, seen.get(name))}
    sets = Accounts.objects.live().filter(
        entity=seen["reference"], period_end=seen["period_end"], source=seen["source"]
    )
    return next((each for each in sets.order_by("filed_on") if changed & each.corrected.keys()), None)


def _check_unchanged(held: Values | None, seen: Values | None, wanted: Values | None) -> None:
    """A record that is already as wanted is no conflict."""
    if held is None:
        if seen is not None and wanted is not None:
            raise StaleError([Problem(_PLACE, "This record has been removed or replaced in the meantime.")])
        return
    if seen is None:
        if any(not is_same(value, held.get(name, value)) for name, value in (wanted or {}).items()):
            raise StaleError([Problem(_PLACE, "This is already recorded, with other values.")])
        return
    if problems := [
        Problem(
            Place("", column=name),
            f"{label(name)} has been changed in the meantime, to {shown(held[name])}.",
        )
        for name, value in seen.items()
        if not is_same(held[name], value) and not (wanted and is_same(held[name], wanted[name]))
    ]:
        raise StaleError(problems)


def _replace_accounts(old: Accounts | None, row: Row, journal: Journal) -> None:
    kind = RECORD_TYPES["accounts"]
    new: Accounts = kind.build(row.values)
    values = kind.values(new)
    withdrawn = Accounts.objects.filter(entity=new.entity_id, period_end=new.period_end).exclude(
        superseded_at=None
    )
    twins = (each for each in withdrawn.order_by("-pk") if kind.values(each) == values)
    source = (next(twins, None) if journal.change_set.reverts_id else None) or old
    if source and "origins" not in row.values:
        new.read_from, new.original_id = source.read_from, source.original_id
        changed = (name for name in FIGURES if getattr(source, name) != values[name])
        new.origins = source.origins | dict.fromkeys(changed, CORRECTED)
    else:
        new.read_from, new.original_id = "Typed in", row.values.get("original_id")
        new.origins = dict(row.values.get("origins", {}))
    said = {**(vars(source) if source else {}), **row.values}
    new.ultimate_parent_named = said.get("ultimate_parent_named") or ""
    new.spots = row.values.get("spots") or (
        source.spots if source and source.original_id == new.original_id else {}
    )
    new.going_concern_doubt = said.get("going_concern_doubt")
    # A whole set whose source is a correction stands beside the set that it overrules.
    replaced = old if old and old.source == new.source else kind.find(values)
    if replaced:
        new.corrected, new.created_at = corrected_columns(replaced, values), arrival(replaced)
    elif source and source is not old:
        new.corrected = source.corrected
    if not (replaced or journal.change_set.reverts_id):
        ask_about_corrections(values, None, Accounts.objects.live().filter(entity=new.entity_id))
    journal.note(kind, kind.values(replaced) if replaced else None, values)
    if replaced:
        kind.withdraw(replaced)
        if journal.change_set.reverts_id:
            stop_asking_about(replaced, new)
    new.save()
