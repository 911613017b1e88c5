"""A population on one date."""

from datetime import date

from scoring.counting import AccountsOn
from scoring.facts import Entity
from scoring.population import Population


class Snapshot:
    """Reads each entity's accounts once, however many members of its group ask about them."""

    def __init__(self, population: Population, on: date, insolvent_by: date = date.min) -> None:
        """An insolvency up to `insolvent_by` counts although it is still to come (Appendix 5.1)."""
        self.population = population
        self.on = on
        self._insolvent_by = max(on, insolvent_by)
        self._accounts: dict[str, AccountsOn] = {}
        self._uk_filers: dict[str, list[Entity]] = {}

    def accounts(self, entity: Entity) -> AccountsOn:
        if entity.reference not in self._accounts:
            self._accounts[entity.reference] = AccountsOn(entity, self.on)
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

    def is_in_group(self, entity: Entity) -> bool:
        """Appendix 1.2."""
        return len(self.population.group(entity)) > 1 and (
            self.is_consolidated(self.population.ultimate_parent(entity))
            or any(member is not entity for member in self.uk_filers(entity))
        )
