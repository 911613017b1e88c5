"""The employers' figures added up, with each company counted once. It makes no queries."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import scoring
from scoring.engine.counting_accounts import AccountsOn, fresh_until, prepared_figures
from scoring.explanation.scaled_figures import SCALED, is_scaled
from scoring.wording import day, listed

#: The figures that are added up, as a sentence names them.
NOUNS = {"pre_tax_profit": "profit", "cash": "cash", "net_worth": "net worth", "dividends_paid": "dividends"}
_MOST_NAMED = 4


@dataclass(frozen=True, slots=True)
class EmployerFigures:
    reference: str
    name: str
    #: None where it has no accounts that can be read.
    period_end: date | None
    #: In pounds, and for a 52-week year. A figure that is absent is unknown.
    figures: Mapping[str, float]
    is_consolidated: bool
    is_old: bool
    is_insolvent: bool
    #: The name of the employer whose group accounts already hold its figures.
    within: str = ""
    #: Whether another counted employer owns it, whose own figures may then hold some of its worth.
    may_overlap: bool = False
    #: How many its accounts cover.
    weeks: int = 52

    @property
    def is_counted(self) -> bool:
        return not (self.within or self.is_insolvent)

    def is_scaled(self, figure: str) -> bool:
        is_flow = self.weeks != 52 if figure == "dividends_paid" else is_scaled(figure, self.weeks)
        return is_flow and bool(self.figures.get(figure))


@dataclass(frozen=True, slots=True)
class Employers:
    every: Sequence[EmployerFigures]

    @property
    def counted(self) -> list[EmployerFigures]:
        return [each for each in self.every if each.is_counted]

    @property
    def are_all_insolvent(self) -> bool:
        return bool(self.every) and not self.counted

    def total(self, figure: str) -> float | None:
        """Of those that state it. None where none does."""
        known = [each.figures[figure] for each in self.counted if figure in each.figures]
        return sum(known) if known else None

    def scaling(self, figure: str) -> str:
        """What follows a total that is not as the accounts show it."""
        scaled = [each.is_scaled(figure) for each in self.counted if each.figures.get(figure)]
        return f" ({'' if all(scaled) else 'partly '}{SCALED})" if any(scaled) else ""

    def lacking(self, figure: str) -> list[EmployerFigures]:
        return [each for each in self.counted if figure not in each.figures]

    @property
    def cautions(self) -> Iterator[str]:
        counted = self.counted
        if not self.every:
            yield "No employers are recorded, so there is nothing to compare the scheme with."
        for each in self.every:
            if each.is_insolvent and each.within:
                yield f"{each.name} is insolvent, but is still in the group accounts of {each.within}."
        if failed := [each for each in self.every if each.is_insolvent and not each.within]:
            yield f"We count nothing from {names(failed)}, because of insolvency."
        for figure, trouble in (("pre_tax_profit", "a loss"), ("net_worth", "negative net worth")):
            weak = [each for each in counted if each.figures.get(figure, 0) < 0]
            if weak and (self.total(figure) or 0) > 0:
                yield f"The total hides {trouble} at {names(weak)}."
        if without := [each for each in counted if not each.period_end]:
            yield f"We have no usable accounts for {names(without)}, so the true position may be worse."
        gaps: dict[str, list[str]] = {}
        for figure, noun in NOUNS.items():
            if lacking := [each for each in self.lacking(figure) if each.period_end]:
                is_all = len(lacking) > 1 and self.total(figure) is None
                whose = "any employer counted" if is_all else names(lacking)
                gaps.setdefault(whose, []).append(noun)
        for whose, nouns in gaps.items():
            yield f"We do not know the {listed(nouns, 'or')} of {whose}."
        if old := [each for each in counted if each.is_old]:
            oldest = min(each.period_end or date.max for each in old)
            yield f"The accounts of {names(old)} are out of date, going back to {day(oldest)}."
        if groups := [each for each in counted if each.is_consolidated]:
            yield (
                f"The figures of {names(groups)} are for a whole group, "
                "which may include companies that owe the scheme nothing."
            )
        if owned := [each for each in counted if each.may_overlap]:
            yield (
                f"Another employer owns {names(owned)}, and no group accounts cover both, "
                "so some profit, net worth and dividends may be counted twice."
            )


def names(employers: Sequence[EmployerFigures]) -> str:
    found = [each.name for each in employers]
    if len(found) > _MOST_NAMED + 1:
        found[_MOST_NAMED:] = [f"{len(found) - _MOST_NAMED:,} other employers"]
    return listed(found)


def employers_on(population: scoring.Population, references: Sequence[str], on: date) -> Employers:
    """`population` holds their whole groups."""
    latest = {each: AccountsOn(population[each], on).latest for each in references}
    solvent = {each for each in references if not population[each].is_insolvent(on)}
    groups = {
        reference: accounts.stated.period_end
        for reference, accounts in latest.items()
        if accounts and accounts.stated.consolidated and reference in solvent
    }
    year_ends = defaultdict(set)
    for reference, period_end in groups.items():
        year_ends[population.head(reference)].add(period_end)
    within: dict[str, str] = {}
    for reference in references:
        # Group accounts hold the companies owned at their year end, whatever has been bought or sold since.
        for period_end in sorted(year_ends[population.head(reference)]):
            for owner in _owners(population, reference, period_end):
                if groups.get(owner) == period_end and within.get(owner) != reference:
                    within[reference] = owner
    counted = {each for each in solvent - within.keys() if latest[each]}
    found = []
    for reference, accounts in latest.items():
        figures = prepared_figures(accounts) if accounts else {}
        if accounts and (paid := accounts.stated.figures.get("dividends_paid")) is not None:
            figures["dividends_paid"] = paid * accounts.exchange_rate * 52 / accounts.weeks
        owners = counted.intersection(_owners(population, reference, on))
        found.append(
            EmployerFigures(
                reference,
                population[reference].label,
                accounts.stated.period_end if accounts else None,
                figures,
                is_consolidated=bool(accounts and accounts.stated.consolidated),
                is_old=bool(accounts and on > fresh_until(accounts.stated.period_end)),
                is_insolvent=reference not in solvent,
                within=population[within[reference]].label if reference in within else "",
                may_overlap=reference in counted and bool(owners - groups.keys()),
                weeks=accounts.weeks if accounts else 52,
            )
        )
    return Employers(found)


def _owners(population: scoring.Population, reference: str, on: date) -> Iterator[str]:
    while owner := population[reference].parent_on(on):
        yield (reference := owner)
