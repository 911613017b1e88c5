"""Keeps `Entity.group_head` true to the links between owners, and questions links that may mislead."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import chain

from django.db.models.functions import Lower

import scoring
from schemes.db import bulk
from schemes.db.lookups import Among
from schemes.intake.batch import Batch, Rows, Tally
from schemes.models import Entity, Ownership
from schemes.month_ends import uk_today
from schemes.selectors import group_heads
from scoring.facts.population import family_heads

_UNDATED = (
    "With no date, this corrects the parent for all past dates, and restates past scores and levies. "
    "If the company was sold, use an ownership table instead: reference, owner, owned_from."
)
_ALREADY_DATED = "A dated change of owner already says this, so the parent before that date was left alone."
_NO_CHANGE = (
    "This is the owner that it already had, so nothing changes on that day. "
    "If it was sold, correct its parent to the seller."
)


def regroup(relinked: Collection[str]) -> None:
    """Raises ParentCycleError where the new links make a loop."""
    if relinked:
        members = Entity.objects.filter(Among("group_head", group_heads(relinked)))
        heads = dict(members.values_list("reference", "group_head"))
        bulk.update(Entity, "group_head", dict(family_heads(_links(heads)).items() - heads.items()))


def respecting_sales(rows: Rows, batch: Batch) -> Rows:
    """A list of companies gives today's parents, and must not turn a sale into something that always was."""
    if not (held := _links({values["reference"] for values in rows.values() if "parent" in values})):
        return rows
    tally, kept = Tally(), Rows()
    for row in rows:
        entity, parent = held.get(row.values["reference"]), row.values.get("parent")
        if entity and "parent" in row.values and parent != entity.parent:
            place = replace(row.place, column="parent")
            if entity.ownership and parent == entity.parent_on(uk_today()):
                tally.add(place, _ALREADY_DATED)
                row = replace(row, values={**row.values, "parent": entity.parent})
            elif entity.parent:
                tally.add(place, _UNDATED)
        kept.append(row)
    tally.add_to(batch.warnings)
    return kept


def question_owners(batch: Batch) -> None:
    """Once the batch is stored."""
    tally, sales = Tally(), batch.rows.get("ownership", ())
    held = _links(row.values["reference"] for row in sales)
    for row in sales:
        entity, on = held[row.values["reference"]], row.values["owned_from"]
        is_stored = any(each.owned_from == on for each in entity.ownership)
        if is_stored and all(each.owned_from != on for each in entity.changes_of_owner()):
            tally.add(row.place, _NO_CHANGE)
    rows = chain(batch.rows.get("entities", ()), sales)
    places = {row.values.get("parent") or row.values.get("owner") or "": row.place for row in rows}
    nameless = Entity.objects.filter(Among("pk", places), name="").values_list("pk", flat=True)
    if places and (typed := {each.lower(): places[each] for each in nameless if not each.isdigit()}):
        named = Entity.objects.annotate(lower=Lower("name")).filter(Among("lower", typed))
        for name, reference in named.values_list("name", "pk"):
            message = (
                f"{name} is a name, so this is not linked to that company. Use its reference, {reference}."
            )
            tally.add(typed[name.lower()], message)
    tally.add_to(batch.warnings)


def _links(references: Iterable[str]) -> dict[str, scoring.Entity]:
    """Those that are stored, with nothing but their owners."""
    if not (wanted := list(references)):
        return {}
    dated = defaultdict(list)
    for each in Ownership.objects.filter(Among("entity", wanted)):
        dated[each.entity_id].append(scoring.Ownership(owner=each.owner_id, owned_from=each.owned_from))
    return {
        reference: scoring.Entity(reference=reference, parent=parent, ownership=tuple(dated[reference]))
        for reference, parent in Entity.objects.filter(Among("pk", wanted)).values_list("pk", "parent")
    }
