"""A case's proposed changes. Whoever raised it could not see every company, and may have added one again."""

from collections.abc import Sequence

from portal.access.models import User
from portal.audit.visibility import nameable
from portal.cases.models import Case
from portal.corrections.owner_search import namesakes, with_id
from portal.ui.record_changes import Description, describe, naming, owners_in
from schemes.intake.batch import refusal
from schemes.models import Entity
from schemes.store import Edit, Outcome, correct


def make(edits: Sequence[Edit], *, reason: str, actor: User | None = None) -> Outcome:
    """An owner whose number is held is that company. Raises IntakeError if only its name is."""
    owners, added = owners_in(Edit(each.table, None, each.after) for each in edits), _added(edits)
    held = Entity.objects.in_bulk(owners)
    for reference in owners - held.keys():
        for text in (added.get(reference, reference), reference):
            if alike := namesakes(text, Entity.objects.all()):
                raise refusal("", f"It would add {text}, but the portal already holds {with_id(alike[0])}.")
    needed = [each for each in edits if not (_is_addition(each) and each.entity_id in held)]
    return correct(needed, reason=reason, actor=actor)


def described(case: Case, viewer: User) -> list[Description]:
    """An owner that the viewer may not see is given as it was typed, whether or not it is held."""
    edits, added = case.edits, _added(case.edits)
    owners = owners_in(edits)
    known = nameable(viewer, case.entity).in_bulk(owners) if case.entity and owners else {}
    name = naming(known, lambda reference: added.get(reference, reference))
    return [describe(each, name) for each in edits]


def _is_addition(edit: Edit) -> bool:
    return edit.table == "entities" and edit.before is None


def _added(edits: Sequence[Edit]) -> dict[str, str]:
    return {
        each.after["reference"]: each.after["name"] for each in edits if _is_addition(each) and each.after
    }
