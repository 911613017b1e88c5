"""Entities, and the groups that their parent links make."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date

from scoring.errors import ParentCycleError, ScoringError
from scoring.facts.entities import Entity


def ultimate_parents(parents: Mapping[str, str | None]) -> dict[str, str]:
    """The top of each entity's chain of parents, which is the entity itself where it has none."""
    tops: dict[str, str] = {}
    for start in parents:
        path: dict[str, None] = {}
        current = start
        while current not in tops and (parent := parents.get(current)):
            if current in path:
                chain = list(path)
                raise ParentCycleError(chain[chain.index(current) :])
            path[current] = None
            current = parent
        tops |= dict.fromkeys([*path, current], tops.get(current, current))
    return tops


def family_heads(entities: Mapping[str, Entity]) -> dict[str, str]:
    """A family is the groups that sales have passed companies between. Most are one group.

    Its head is the first of their original ultimate parents. Raises ParentCycleError for a loop on any date.
    """
    tops = ultimate_parents({reference: each.parent for reference, each in entities.items()})
    sold = [each for each in entities.values() if each.ownership]
    if not sold:
        return tops
    joined: dict[str, str] = {}

    def head(reference: str) -> str:
        found = tops[reference]
        while found in joined:
            found = joined[found]
        return found

    for entity in sold:
        for owner in filter(None, (each.owner for each in entity.ownership)):
            first, other = sorted((head(entity.reference), head(owner)))
            if first != other:
                joined[other] = first
    for entity in sold:
        for each in entity.ownership:
            _check_no_loop(entities, entity.reference, each.owned_from)
    return {reference: head(reference) for reference in tops}


def _check_no_loop(entities: Mapping[str, Entity], start: str, on: date) -> None:
    """A new loop must pass through the company that changed hands on the day."""
    path: dict[str, None] = {}
    current: str | None = start
    while current and current not in path:
        path[current] = None
        current = entities[current].parent_on(on)
    if current:
        chain = list(path)
        raise ParentCycleError(chain[chain.index(current) :])


class Population(Mapping[str, Entity]):
    """Entities by reference. An owner that nobody described is an entity with no accounts."""

    def __init__(self, entities: Iterable[Entity]) -> None:
        self._entities: dict[str, Entity] = {}
        for entity in entities:
            if self._entities.setdefault(entity.reference, entity) is not entity:
                raise ScoringError(f"Two entities have the reference {entity.reference!r}.")
        sales = [each for entity in self._entities.values() for each in entity.ownership]
        for owner in [*(each.parent for each in self._entities.values()), *(each.owner for each in sales)]:
            if owner and owner not in self._entities:
                self._entities[owner] = Entity(reference=owner)
        self._sale_dates = sorted({each.owned_from for each in sales})
        self._as_they_stood: dict[int, Population] = {}
        self._heads = family_heads(self._entities)
        self._members: defaultdict[str, list[Entity]] = defaultdict(list)
        # Sorted, so that a group's figures are summed in one order however they were loaded.
        for reference in sorted(self._entities):
            self._members[self._heads[reference]].append(self._entities[reference])

    def __getitem__(self, reference: str) -> Entity:
        return self._entities[reference]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entities)

    def __len__(self) -> int:
        return len(self._entities)

    def on(self, day: date) -> "Population":
        """With each entity's `parent` as it stood on the day, and no other ownership."""
        if not self._sale_dates:
            return self
        era = bisect_right(self._sale_dates, day)
        if era not in self._as_they_stood:
            self._as_they_stood[era] = Population(
                replace(each, parent=each.parent_on(day), ownership=()) if each.ownership else each
                for each in self._entities.values()
            )
        return self._as_they_stood[era]

    def head(self, reference: str) -> str:
        return self._heads[reference]

    def family(self, reference: str) -> list[Entity]:
        """Everything that can bear on the entity's score, on any date."""
        return self._members[self._heads[reference]]

    def ultimate_parent(self, entity: Entity) -> Entity:
        assert not self._sale_dates, "who owns whom depends on the date"
        return self._entities[self._heads[entity.reference]]

    def group(self, entity: Entity) -> list[Entity]:
        """Everything under the entity's ultimate parent, that parent and the entity included."""
        return self.family(self.ultimate_parent(entity).reference)

    def owners(self, entity: Entity) -> Iterator[Entity]:
        """Its parent, that parent's parent, and so on to the top."""
        assert not self._sale_dates, "who owns whom depends on the date"
        entity = self._entities[entity.reference]
        while entity.parent:
            entity = self._entities[entity.parent]
            yield entity
