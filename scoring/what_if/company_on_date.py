"""One entity on one date, ready to be scored again and again on facts that differ a little."""

from datetime import date
from functools import cached_property

from scoring.engine import score_in
from scoring.engine.counting_accounts import AccountsOn
from scoring.engine.parent_strength import Parents
from scoring.engine.snapshot import Snapshot
from scoring.facts import Entity
from scoring.facts.population import Population
from scoring.rules.score_models import ScoreModel
from scoring.rules.working import Score
from scoring.what_if.edits import with_entity


class CompanyOnDate:
    def __init__(self, population: Population, reference: str, model: ScoreModel, on: date) -> None:
        self.snapshot = Snapshot(population, model, on)
        #: With its groups as they stood on the day.
        self.population = self.snapshot.population
        self.entity = self.population[reference]
        self.model = model
        self.on = on

    @cached_property
    def score(self) -> Score:
        return score_in(self.snapshot, Parents(self.snapshot), self.entity.reference)

    def supposing(self, member: Entity, *, with_cautions: bool = True) -> Score:
        """The entity's score, given this version of it or of another member of its group."""
        revised = _Revised(self.snapshot, member)
        return score_in(revised, Parents(revised), self.entity.reference, with_cautions=with_cautions)


class _Revised(Snapshot):
    """Borrows the other members' accounts as already read, which in a large group is most of the work."""

    def __init__(self, original: Snapshot, member: Entity) -> None:
        super().__init__(with_entity(original.population, member), original.model, original.on)
        self._with_ownership = original._with_ownership
        self._original = original
        self._member = member

    def accounts(self, entity: Entity) -> AccountsOn:
        return super().accounts(entity) if entity is self._member else self._original.accounts(entity)
