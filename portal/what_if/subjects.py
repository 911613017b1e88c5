"""Whose facts a viewer can change on an entity's page: its own, and those behind its parent strength."""

import hashlib
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal

import scoring
from portal.access.models import User
from portal.access.visibility import entities_for, schemes_for
from portal.ui.events import events_for, is_red
from schemes.models import Entity
from schemes.month_ends import uk_today
from schemes.selectors.stored_facts import live_model, load_groups
from scoring.engine.counting_accounts import AccountsOn
from scoring.rules.score_models import ScoreModel
from scoring.what_if.edits import Lines

Role = Literal["own", "parent"]


def fingerprint(entity: scoring.Entity, on: date) -> str:
    """Changes when newer or revised accounts count. Saved scenarios hold it, so it must stay stable."""
    latest = AccountsOn(entity, on).latest
    if latest is None:
        return ""
    stated = latest.stated
    known = sorted((name, float(value)) for name, value in stated.figures.items() if value is not None)
    text = f"{entity.reference} {stated.period_end} {stated.currency} {known}"
    return hashlib.blake2b(text.encode(), digest_size=8).hexdigest()


@dataclass(frozen=True)
class Subject:
    role: Role
    entity: scoring.Entity
    #: As much of a name as the viewer may know.
    name: str
    #: Its score as things stand: for a parent, as its subsidiaries see it.
    score: scoring.Score
    #: Empty where the viewer is shown no accounts.
    fingerprint: str
    can_be_rated: bool

    @property
    def accounts(self) -> scoring.Accounts | None:
        return self.score.accounts

    @property
    def filed(self) -> Lines:
        return self.accounts.figures if self.accounts else {}


@dataclass(frozen=True)
class Baseline:
    """An entity and its group as they stand today, for one viewer."""

    population: scoring.Population
    reference: str
    #: The members of the group that the viewer may see.
    visible: frozenset[str]
    model: ScoreModel
    on: date
    #: Those of the visible members that a live red event reaches.
    under_red_events: frozenset[str] = frozenset()

    @cached_property
    def scores(self) -> dict[str, scoring.Score]:
        return self.score(self.population)

    def score(self, population: scoring.Population) -> dict[str, scoring.Score]:
        results = scoring.score_many(population, sorted(self.visible), self.model, self.on)
        return {each.reference: each for each in results}

    def name(self, reference: str) -> str:
        return self.population[reference].name or reference

    @cached_property
    def subjects(self) -> list[Subject]:
        entity, score = self.population[self.reference], self.scores[self.reference]
        own = Subject("own", entity, self.name(self.reference), score, fingerprint(entity, self.on), True)
        return [own, parent] if (parent := self._parent(own)) else [own]

    def _parent(self, own: Subject) -> Subject | None:
        strength = own.score.parent
        if strength is None or strength.score is None:
            return None
        if strength.score.grade:
            holder = strength.reference
        elif len(strength.accounts_of) == 1:
            [holder] = strength.accounts_of
        else:
            return None
        if holder == self.reference:
            return None
        entity = self.population[holder]
        nameable = self.visible | {
            owner.reference for owner in self.population.on(self.on).owners(own.entity)
        }
        return Subject(
            "parent",
            entity,
            self.name(holder) if holder in nameable else "Another company in the group",
            strength.score,
            fingerprint(entity, self.on) if strength.score.accounts else "",
            # Appendix 3.4(1)(a): only the ultimate parent's rating bears on parent strength.
            can_be_rated=holder == strength.reference,
        )


def baseline_for(viewer: User, entity: Entity) -> Baseline:
    visible = entities_for(viewer).filter(group_head=entity.group_head_id).values_list("pk", flat=True)
    population = load_groups([entity.group_head_id])
    events = events_for(frozenset(visible), schemes_for(viewer), uk_today(), live_only=True)
    return Baseline(
        population,
        entity.pk,
        frozenset(visible).intersection(population),
        live_model(),
        uk_today(),
        frozenset(each for each, live in events.items() if any(map(is_red, live))),
    )
