"""One entity on one date, ready to be scored again and again on facts that differ a little."""

from datetime import date
from functools import cached_property

from scoring.counting import AccountsOn
from scoring.engine import score_in
from scoring.facts import Entity
from scoring.models import ScoreModel
from scoring.overlay import with_entity
from scoring.parents import Parents
from scoring.population import Population
from scoring.snapshot import Snapshot
from scoring.working import Score


class Case:
    def __init__(self, population: Population, reference: str, model: ScoreModel, on: date) -> None:
        self.population = population
        self.entity = population[reference]
        self.model = model
        self.on = on
        self.snapshot = Snapshot(population, on)

    @cached_property
    def score(self) -> Score:
        return self._score_in(self.snapshot)

    def supposing(self, member: Entity) -> Score:
        """The entity's score, given this version of it or of another member of its group."""
        return self._score_in(_Revised(self.snapshot, member))

    def _score_in(self, snapshot: Snapshot) -> Score:
        entity = snapshot.population[self.entity.reference]
        return score_in(snapshot, Parents(snapshot, self.model), entity, self.model)


class _Revised(Snapshot):
    """Borrows the other members' accounts as already read, which in a large group is most of the work."""

    def __init__(self, original: Snapshot, member: Entity) -> None:
        super().__init__(with_entity(original.population, member), original.on)
        self._original = original
        self._member = member

    def accounts(self, entity: Entity) -> AccountsOn:
        return super().accounts(entity) if entity is self._member else self._original.accounts(entity)
