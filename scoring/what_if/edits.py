"""What a what-if can suppose about one entity. It overlays the facts, and the same engine scores them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from enum import StrEnum

from scoring.engine.counting_accounts import AccountsOn
from scoring.errors import ScoringError
from scoring.facts import FIGURES, Charge, Entity, Rating
from scoring.facts.population import Population
from scoring.facts.rating_scale import Agency
from scoring.rules.prepared_figures import prepare
from scoring.rules.variables import VARIABLES
from scoring.rules.working import Score

#: Lines of the accounts as stated. One that is absent or `None` is unknown.
Lines = Mapping[str, float | None]
UNRATED = "unrated"


class Charges(StrEnum):
    AS_RECORDED = ""
    NEW = "new"
    CLEARED = "cleared"


@dataclass(frozen=True, slots=True, kw_only=True)
class Edits:
    """The defaults change nothing."""

    #: Only the lines that differ from the accounts.
    figures: Lines = field(default_factory=dict)
    charges: Charges = Charges.AS_RECORDED
    #: What a new charge secures, in the accounts' currency, if that is known. It plays no part in a score.
    secured: float | None = None
    #: A grade on the scale of Appendix Table 5, or `UNRATED`.
    rating: str = ""
    loses_special_category: bool = False

    def __bool__(self) -> bool:
        return self != Edits()

    def applied_to(self, entity: Entity, on: date) -> Entity:
        if self.figures:
            entity = with_figures(entity, on, self.figures)
        if self.charges == Charges.NEW:
            entity = replace(entity, charges=(*entity.charges, Charge(created_on=on)))
        elif self.charges == Charges.CLEARED:
            entity = replace(entity, charges=(), charges_known=True)
        if self.rating == UNRATED:
            entity = replace(entity, ratings=(), credit_model_grade=None)
        elif self.rating:
            entity = replace(entity, ratings=(Rating(agency=Agency.SP, rating=self.rating),))
        return replace(entity, special_category=False) if self.loses_special_category else entity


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


def exact_sum(*amounts: float) -> float:
    """Added as decimals, so that pence leave no binary specks in a box that someone reads."""
    return float(sum(Decimal(str(amount)) for amount in amounts))


def carried_over(changes: Lines, old: Lines, new: Lines) -> dict[str, float | None]:
    """Changes made to the `old` accounts, made to the `new` ones: each line moves by the same amount."""

    def carried(value: float | None, was: float | None, now: float | None) -> float | None:
        if value is None or was == now:
            return value
        return now if was is None or now is None else exact_sum(now, value, -was)

    return {name: carried(value, old.get(name), new.get(name)) for name, value in changes.items()}


def lines_in_score(score: Score) -> set[str]:
    """The stated lines that reach its scorecard, found by nudging each: a stated total masks its parts."""
    if score.latest is None:
        return set()
    stated, derives_capital = score.latest.stated.figures, score.latest.derives_capital
    inputs = {name for term in score.contributions for name in VARIABLES[term.variable].inputs}

    def read(lines: Lines) -> dict[str, float]:
        prepared = prepare(lines, weeks=52, exchange_rate=1, derives_capital=derives_capital)
        return {name: prepared[name] for name in inputs & prepared.keys()}

    as_stated = read(stated)
    return {
        name for name in FIGURES if read({**stated, name: abs(stated.get(name) or 0) * 2 + 1}) != as_stated
    }
