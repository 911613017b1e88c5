"""A what-if is an overlay on the facts: the same engine then scores the result."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from scoring.counting import AccountsOn
from scoring.errors import ScoringError
from scoring.facts import Entity
from scoring.population import Population


def with_figures(entity: Entity, on: date, figures: Mapping[str, float | None]) -> Entity:
    """The entity with these lines of its latest counting accounts replaced. `None` makes one unknown."""
    latest = AccountsOn(entity, on).latest
    if latest is None:
        raise ScoringError(f"{entity.name or entity.reference} has no accounts to change.")
    changed = replace(latest.stated, figures={**latest.stated.figures, **figures})
    return replace(
        entity, accounts=tuple(changed if each is latest.stated else each for each in entity.accounts)
    )


def with_entity(population: Population, entity: Entity) -> Population:
    """The entity's family alone, with this version of it."""
    family = population.family(entity.reference)
    return Population(entity if each.reference == entity.reference else each for each in family)
