"""Changes that were tried elsewhere, as the values that a workbook's cells start from."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from scoring.facts import FIGURES
from scoring.facts.population import Population
from scoring.rules.score_models import SCORECARD_NAMES, SPECIAL_CATEGORY
from scoring.rules.variables import PARENT_STRENGTH
from scoring.what_if.edits import UNRATED, Charges, Edits, with_entity
from scoring.wording import number
from scoring.workbook.plan import Plan

Values = Mapping[str, float | str | None]


@dataclass(frozen=True, slots=True)
class Carried:
    #: By entry's name, those that start from something other than what was filed.
    values: Values = field(default_factory=dict)
    #: A sentence for each company with changes that have no cell.
    left_out: tuple[str, ...] = ()


def supposing(population: Population, changes: Mapping[str, Edits], on: date) -> Population:
    for reference, edits in changes.items():
        population = with_entity(population, edits.applied_to(population[reference], on))
    return population


def carry(
    plan: Plan, reference: str, changes: Mapping[str, Edits], plan_with: Callable[[Mapping[str, Edits]], Plan]
) -> Carried:
    """`plan` is for the facts as filed. Changes to any other company are those behind its parent strength."""
    own, supposed = changes.get(reference, Edits()), plan_with(changes)
    if bool(supposed.scorecards) != bool(plan.scorecards):
        # A workbook scores either accounts or a rating, so what would swap one for the other is left out.
        supposed = plan_with({**changes, reference: replace(own, rating="", loses_special_category=False)})
    cells = {each.name: each for entries in plan.entries.values() for each in entries}
    values = {
        each.name: each.value
        for entries in supposed.entries.values()
        for each in entries
        if (filed := cells.get(each.name)) and not filed.follows and each.value != filed.value
    }
    starts = {name: each.value for name, each in cells.items()} | values
    left_out = []
    if lost := "; ".join(_without_a_cell(own, starts)):
        left_out.append(f"Not carried over, as this workbook has no cell for it: {lost}.")
    for other, edits in changes.items():
        if other != reference and (lost := "; ".join(_without_a_cell(edits, {}))):
            left_out.append(
                f"The changes to its parent are carried over only as the parent's strength: {lost}."
                if PARENT_STRENGTH & cells.keys()
                else f"Not carried over, as this workbook has no cell for its parent: {lost}."
            )
    return Carried(values, tuple(left_out))


def _without_a_cell(edits: Edits, starts: Values) -> Iterator[str]:
    for name, value in edits.figures.items():
        if name not in starts:
            yield f"{FIGURES[name].lower()} {'unknown' if value is None else 'of ' + number(value)}"
    if edits.charges and "charge_date" not in starts:
        is_new = edits.charges == Charges.NEW
        yield "a new charge, which puts a lender ahead of the scheme" if is_new else "clearing its charges"
    if edits.secured:
        yield f"the {number(edits.secured)} that the new charge secures"
    if edits.rating and starts.get("rating") != edits.rating:
        yield "having no rating" if edits.rating == UNRATED else f"a rating of {edits.rating}"
    if edits.loses_special_category and starts.get("rating") == SCORECARD_NAMES[SPECIAL_CATEGORY]:
        yield "being scored as an ordinary employer"
