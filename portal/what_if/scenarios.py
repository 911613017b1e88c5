"""Saving a what-if, and opening it again on whatever accounts count by then."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from pydantic import TypeAdapter

import scoring
from portal.access.models import User
from portal.what_if.forms import EditsForm
from portal.what_if.models import Scenario
from portal.what_if.subjects import Baseline, Role, Subject, fingerprint
from schemes.models import Entity, Scheme
from scoring.edits import Edits, Lines, carried_over


@dataclass(frozen=True, slots=True)
class Saved:
    """Stored as JSON and read by later releases, so a new field, here or in `Edits`, needs a default."""

    reference: str
    edits: Edits
    fingerprint: str
    currency: str
    #: What the changed lines were as filed.
    filed: Lines


_CHANGES = TypeAdapter(dict[Role, Saved])


def save_scenario(
    author: User, entity: Entity, forms: Sequence[EditsForm], *, name: str, scheme: Scheme | None
) -> Scenario:
    changes = {form.subject.role: _saved(form.subject, form.edits) for form in forms if form.edits}
    return Scenario.objects.create(
        name=name,
        entity=entity,
        author=author,
        scheme=scheme,
        changes=_CHANGES.dump_python(changes, mode="json"),
    )


def reopen(scenario: Scenario, baseline: Baseline) -> tuple[dict[Role, Edits], list[str]]:
    """Its edits for today's subjects, and what the viewer should know about the difference."""
    subjects = {subject.role: subject for subject in baseline.subjects}
    edits, notes = {}, []
    for role, saved in _CHANGES.validate_python(scenario.changes).items():
        subject = subjects.get(role)
        if subject is None or subject.entity.reference != saved.reference:
            notes.append(
                "Parent strength is now worked out differently, so the parent's changes are left out."
            )
            continue
        figures: Lines = {}
        can_carry = subject.accounts is not None and subject.accounts.currency == saved.currency
        if can_carry:
            figures = carried_over(saved.edits.figures, saved.filed, subject.filed)
        if saved.edits.figures and not can_carry:
            notes.append(
                f"The accounts it changed no longer count for {subject.name}, so its figures are left out."
            )
        elif subject.fingerprint not in ("", saved.fingerprint):
            note = f"Newer accounts have arrived for {subject.name} since this was saved."
            notes.append(f"{note} Each changed line moves by the same amount as before." if figures else note)
        edits[role] = replace(saved.edits, figures=figures)
    return edits, notes


def with_staleness(
    scenarios: Iterable[Scenario], population: scoring.Population, on: date
) -> list[tuple[Scenario, bool]]:
    """Each with whether newer accounts have arrived for a company that it changes."""

    def is_stale(role: Role, saved: Saved) -> bool:
        # A rated parent's accounts were never part of it, and are not the viewer's to hear about.
        is_watched = saved.reference in population and (role == "own" or bool(saved.fingerprint))
        return is_watched and fingerprint(population[saved.reference], on) != saved.fingerprint

    return [
        (each, any(is_stale(*change) for change in _CHANGES.validate_python(each.changes).items()))
        for each in scenarios
    ]


def _saved(subject: Subject, edits: Edits) -> Saved:
    currency = subject.accounts.currency if subject.accounts else ""
    filed = {name: subject.filed.get(name) for name in edits.figures}
    return Saved(subject.entity.reference, edits, subject.fingerprint, currency, filed)
