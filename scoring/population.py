"""Entities, and the groups that their parent links make."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from scoring.errors import ParentCycleError, ScoringError
from scoring.facts import Entity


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


class Population(Mapping[str, Entity]):
    """Entities by reference. A parent that nobody described is an entity with no accounts."""

    def __init__(self, entities: Iterable[Entity]) -> None:
        self._entities: dict[str, Entity] = {}
        for entity in entities:
            if self._entities.setdefault(entity.reference, entity) is not entity:
                raise ScoringError(f"Two entities have the reference {entity.reference!r}.")
        for entity in list(self._entities.values()):
            if entity.parent and entity.parent not in self._entities:
                self._entities[entity.parent] = Entity(reference=entity.parent)
        self._tops = ultimate_parents({reference: each.parent for reference, each in self._entities.items()})
        self._members: defaultdict[str, list[Entity]] = defaultdict(list)
        # Sorted, so that a group's figures are summed in one order however they were loaded.
        for reference in sorted(self._entities):
            self._members[self._tops[reference]].append(self._entities[reference])

    def __getitem__(self, reference: str) -> Entity:
        return self._entities[reference]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entities)

    def __len__(self) -> int:
        return len(self._entities)

    def ultimate_parent(self, entity: Entity) -> Entity:
        return self._entities[self._tops[entity.reference]]

    def group(self, entity: Entity) -> list[Entity]:
        """Everything under the entity's ultimate parent, that parent and the entity included."""
        return self._members[self._tops[entity.reference]]

    def owners(self, entity: Entity) -> Iterator[Entity]:
        """Its parent, that parent's parent, and so on to the top."""
        while entity.parent:
            entity = self._entities[entity.parent]
            yield entity
