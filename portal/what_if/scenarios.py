"""Saving a what-if, and opening it again on whatever accounts count by then."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cache

from pydantic import TypeAdapter

import scoring
from portal.access.models import User
from portal.what_if.forms import EditsForm, as_typed
from portal.what_if.models import Scenario
from portal.what_if.subjects import Baseline, Role, Subject, fingerprint
from portal.what_if.trials import Trial
from portal.what_if.triggers import Plans
from schemes.models import Entity, Scheme
from scoring.rules.score_models import ScoreModel
from scoring.what_if.edits import Edits, Lines, carried_over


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
        edits[role] = replace(
            saved.edits, figures=figures, secured=saved.edits.secured if can_carry else None
        )
    return edits, notes


@dataclass(frozen=True, slots=True)
class Listed:
    scenario: Scenario
    #: Newer accounts have arrived for a company that it changes.
    is_stale: bool
    #: What it would do today, as its own page would lead with.
    findings: list[str]
    is_harmful: bool = False


def listing(
    scenarios: Iterable[Scenario], population: scoring.Population, model: ScoreModel, on: date, plans: Plans
) -> list[Listed]:
    @cache
    def baseline(reference: str) -> Baseline:
        # Of its relatives, only one with triggers can change the findings.
        watched = plans.of_companies.keys() & {each.reference for each in population.family(reference)}
        return Baseline(population, reference, frozenset({reference, *watched}), model, on)

    return [_listed(each, baseline(each.entity_id), plans) for each in scenarios]


def _listed(scenario: Scenario, baseline: Baseline, plans: Plans) -> Listed:
    population = baseline.population

    def is_stale(role: Role, saved: Saved) -> bool:
        # A rated parent's accounts were never part of it, and are not the viewer's to hear about.
        is_watched = saved.reference in population and (role == "own" or bool(saved.fingerprint))
        return is_watched and fingerprint(population[saved.reference], baseline.on) != saved.fingerprint

    stale = any(is_stale(*change) for change in _CHANGES.validate_python(scenario.changes).items())
    if baseline.scores[baseline.reference].insolvent_on:
        return Listed(scenario, stale, ["The company is now insolvent"], is_harmful=True)
    edits, _ = reopen(scenario, baseline)
    forms = [EditsForm(each, as_typed(each, edits.get(each.role, Edits()))) for each in baseline.subjects]
    if not all(form.is_valid() for form in forms):
        return Listed(scenario, stale, ["No result until its figures are corrected"])
    trial = Trial(baseline, forms, plans)
    if not trial.edited:
        return Listed(scenario, stale, ["None of its changes applies any longer"])
    return Listed(scenario, stale, trial.findings, bool(trial.harms) or trial.result.loses_a_band)


def _saved(subject: Subject, edits: Edits) -> Saved:
    currency = subject.accounts.currency if subject.accounts else ""
    filed = {name: subject.filed.get(name) for name in edits.figures}
    return Saved(subject.entity.reference, edits, subject.fingerprint, currency, filed)
