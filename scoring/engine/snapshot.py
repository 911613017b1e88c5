"""A population on one date, as one model reads it."""

from collections.abc import Callable
from datetime import date
from typing import NamedTuple

from scoring.engine.counting_accounts import AccountsOn
from scoring.facts import Entity
from scoring.facts.population import Population
from scoring.rules.score_models import ScoreModel
from scoring.rules.working import Sale

Test = Callable[["Snapshot", Entity], bool]


class Lineage(NamedTuple):
    """What has befallen an entity's chain of owners."""

    #: Those that brought it to its present owners, oldest first.
    sales: tuple[Sale, ...] = ()
    #: The highest first.
    insolvent_owners: tuple[Entity, ...] = ()


class Snapshot:
    """Reads each entity's accounts once, however many members of its group ask about them."""

    def __init__(
        self, population: Population, model: ScoreModel, on: date, insolvent_by: date = date.min
    ) -> None:
        """An insolvency up to `insolvent_by` counts although it is still to come (Appendix 5.1)."""
        self.population = population.on(on)
        self.model = model
        self.on = on
        self._with_ownership = population
        self._insolvent_by = max(on, insolvent_by)
        self._accounts: dict[str, AccountsOn] = {}
        self._uk_filers: dict[str, list[Entity]] = {}
        self._lineages: dict[str, Lineage] = {}
        self._sifted: dict[tuple[Test, tuple[str, ...]], list[Entity]] = {}

    def accounts(self, entity: Entity) -> AccountsOn:
        if entity.reference not in self._accounts:
            self._accounts[entity.reference] = AccountsOn(
                entity, self.on, self.model.derives_capital_employed
            )
        return self._accounts[entity.reference]

    def is_insolvent(self, entity: Entity) -> bool:
        return entity.is_insolvent(self._insolvent_by)

    def is_consolidated(self, entity: Entity) -> bool:
        latest = self.accounts(entity).latest
        return latest is not None and latest.stated.consolidated

    def uk_filers(self, entity: Entity) -> list[Entity]:
        """The UK members of its group that have accounts."""
        top = self.population.ultimate_parent(entity).reference
        if top not in self._uk_filers:
            members = self.population.group(entity)
            self._uk_filers[top] = [each for each in members if each.is_uk and self.accounts(each).latest]
        return self._uk_filers[top]

    def those(self, test: Test, references: tuple[str, ...]) -> list[Entity]:
        """The ones that pass. Every member of a group asks the same, so the answer is kept."""
        if (key := (test, references)) not in self._sifted:
            entities = (self.population[each] for each in references)
            self._sifted[key] = [each for each in entities if test(self, each)]
        return self._sifted[key]

    def is_in_group(self, entity: Entity) -> bool:
        """Appendix 1.2."""
        return len(self.population.group(entity)) > 1 and (
            self.is_consolidated(self.population.ultimate_parent(entity))
            or any(member.reference != entity.reference for member in self.uk_filers(entity))
        )

    def lineage(self, entity: Entity) -> Lineage:
        """Each link of a chain is climbed only once."""
        unvisited: list[Entity] = []
        above: Entity | None = self.population[entity.reference]
        while above and above.reference not in self._lineages:
            unvisited.append(above)
            above = self.population[above.parent] if above.parent else None
        for each in reversed(unvisited):
            sales, insolvent = self._lineages[above.reference] if above else Lineage()
            if sale := self._last_sale(each, above):
                sales = (sale, *(later for later in sales if later.on >= sale.on))
            if above and above.is_insolvent(self.on):
                insolvent = (*insolvent, above)
            self._lineages[each.reference] = Lineage(sales, insolvent)
            above = each
        return self._lineages[entity.reference]

    def _last_sale(self, entity: Entity, owner: Entity | None) -> Sale | None:
        changes = self._with_ownership[entity.reference].changes_of_owner()
        on = max((each.owned_from for each in changes if each.owned_from <= self.on), default=None)
        buyer = (owner.reference, owner.label) if owner else (None, None)
        return Sale(on, entity.reference, entity.label, *buyer) if on else None
