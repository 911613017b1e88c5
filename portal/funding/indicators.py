"""What the employers' figures mean for a scheme. These are indicators, not a covenant assessment."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from dateutil.relativedelta import relativedelta
from django.db.models import F

import scoring
from portal.funding.doubts import cautions_about
from portal.funding.employers import Employers, employers_on
from portal.funding.measures import MEASURES, Comparison, compare
from schemes.models import Employer, Scheme, Valuation
from schemes.models.schemes import Structure
from schemes.selectors.stored_facts import load_groups
from scoring.wording import day, roughly

#: An actuary reports every year, and has up to fifteen months to do so.
OLD_AFTER = relativedelta(months=27)
_SEGREGATED = "Each section of the scheme relies on its own employer, so these totals can hide a weak one."
_BASES = {
    "technical_provisions": "ongoing",
    "low_dependency": "low dependency",
    "buy_out": "buy-out",
    "ppf": "PPF",
    "accounting": "company accounting",
}


@dataclass(frozen=True)
class Funding:
    """A scheme on a date. It makes no queries."""

    scheme: Scheme
    on: date
    #: Newest first, and of one day's the largest deficit first. There is at least one.
    valuations: Sequence[Valuation]
    #: Of its employers, with the most members first.
    references: Sequence[str]
    population: scoring.Population

    @cached_property
    def valuation(self) -> Valuation:
        """Contributions are set on the ongoing basis, so a kinder basis never displaces it."""
        ongoing = (each for each in self.valuations if each.basis == Valuation.Basis.TECHNICAL_PROVISIONS)
        return next(ongoing, self.valuations[0])

    @cached_property
    def employers(self) -> Employers:
        return employers_on(self.population, self.references, self.on)

    @property
    def is_old(self) -> bool:
        return self.on > self.valuation.valued_on + OLD_AFTER

    @property
    def latest_date(self) -> date:
        """Of the valuation and the accounts that it rests on."""
        ends = (each.period_end for each in self.employers.counted if each.period_end)
        return max([self.valuation.valued_on, *ends])

    @cached_property
    def comparisons(self) -> Mapping[str, Comparison]:
        return {
            key: compare(measure, self.valuation, self.employers, is_old=self.is_old)
            for key, measure in MEASURES.items()
        }

    @property
    def headline(self) -> str:
        return f"The scheme had {_standing(self.valuation)}."

    @property
    def findings(self) -> list[str]:
        """What follows the headline."""
        return list(self._findings())

    @property
    def cautions(self) -> list[str]:
        is_split = self.scheme.structure == Structure.SEGREGATED and len(self.references) > 1
        return [*self._of_valuations(), *([_SEGREGATED] if is_split else []), *self.employers.cautions]

    @property
    def is_grave(self) -> bool:
        return any(each.is_worst for each in self.comparisons.values())

    @property
    def sentences(self) -> list[str]:
        return [self.headline, *self.findings, *self.cautions]

    @property
    def rows(self) -> list[tuple[str, str]]:
        valuation, paid = self.valuation, self.valuation.yearly_contributions
        return [
            ("Valued at", f"{day(valuation.valued_on)}, on the {_BASES[valuation.basis]} basis"),
            ("Assets", roughly(valuation.assets)),
            ("Liabilities", roughly(valuation.liabilities)),
            ("Surplus" if valuation.deficit < 0 else "Deficit", roughly(abs(valuation.deficit))),
            ("Deficit contributions", "Not recorded" if paid is None else f"{roughly(paid)} a year"),
            *((each.measure.label, each.text) for each in self.comparisons.values()),
        ]

    def supposing(self, entities: Iterable[scoring.Entity]) -> "Funding":
        """With these facts in place of the stored ones."""
        changed = {each.reference: each for each in entities}
        facts = (changed.get(reference, each) for reference, each in self.population.items())
        return replace(self, population=scoring.Population(facts))

    def _findings(self) -> Iterator[str]:
        has_deficit, paid = self.valuation.deficit > 0, self.valuation.yearly_contributions
        profit, worth = self.employers.total("pre_tax_profit"), self.employers.total("net_worth")
        if self.employers.are_all_insolvent:
            yield "Every employer is insolvent, so the scheme cannot rely on any of them."
            return
        if profit is not None and profit <= 0:
            made = (
                f"a loss of {roughly(-profit)}{self.employers.scaling('pre_tax_profit')}"
                if profit
                else "no profit"
            )
            yield f"The employers made {made}{', so there is no profit to pay it from' * has_deficit}."
        elif profit and has_deficit:
            words = self.comparisons["deficit_to_profit"].words.replace("their", "the employers'")
            whose = (
                ", counting only those whose profit we know"
                if self.employers.lacking("pre_tax_profit")
                else ""
            )
            yield f"That is {words[0].lower()}{words[1:]}{whose}."
        if worth is not None and worth < 0:
            yield f"The employers owe {roughly(-worth)} more than they own."
        elif worth is not None and self.valuation.deficit > worth:
            yield f"The deficit is more than the employers' whole net worth of {roughly(worth)}."
        if paid:
            yield f"Deficit contributions are {roughly(paid)} a year."
        elif has_deficit:
            yield "Deficit contributions are not recorded." if paid is None else "Nothing is paid towards it."
        dividends = self.employers.total("dividends_paid")
        if has_deficit and paid is not None and dividends and dividends > paid:
            scaling = self.employers.scaling("dividends_paid")
            yield f"Shareholders got more than that: {roughly(dividends)} in dividends{scaling}."

    def _of_valuations(self) -> Iterator[str]:
        used = self.valuation
        yield from cautions_about(used)
        if self.is_old:
            yield "The valuation is over two years old, so ask the actuary for newer figures."
        latest = {each.basis: each for each in reversed(self.valuations)}
        worse = [
            each
            for each in latest.values()
            if each.deficit > max(used.deficit, 0) and (each.valued_on >= used.valued_on or used.deficit <= 0)
        ]
        if worse:
            yield f"It also had {_standing(max(worse, key=lambda each: each.deficit))}."
        elif used.deficit <= 0 and Valuation.Basis.BUY_OUT not in latest:
            yield "It may still have too little to buy its pensions from an insurer if the employers fail."


def funding_of(scheme: Scheme, on: date, loaded: scoring.Population | None = None) -> Funding | None:
    """None where no valuation is dated on or before that day. `loaded` holds its employers' whole groups."""
    return funding_by_scheme([scheme], on, loaded).get(scheme.pk)


def funding_by_scheme(
    schemes: Iterable[Scheme | str], on: date, loaded: scoring.Population | None = None
) -> dict[str, Funding]:
    """For those that have a valuation. A fixed number of queries."""
    valuations = defaultdict(list)
    recorded = Valuation.objects.filter(scheme__in=schemes, valued_on__lte=on).select_related("scheme")
    for each in sorted(recorded, key=lambda each: (each.valued_on, each.deficit), reverse=True):
        valuations[each.scheme_id].append(each)
    if not valuations:
        return {}
    links = Employer.objects.filter(scheme__in=valuations).order_by(F("members").desc(nulls_last=True), "pk")
    references, heads = defaultdict(list), set()
    for scheme, reference, head in links.values_list("scheme", "entity", "entity__group_head"):
        references[scheme].append(reference)
        heads.add(head)
    population = loaded or load_groups(heads)
    return {
        scheme: Funding(found[0].scheme, on, found, references[scheme], population)
        for scheme, found in valuations.items()
    }


def _standing(valuation: Valuation) -> str:
    gap = valuation.deficit
    what = f"a {'deficit' if gap > 0 else 'surplus'} of {roughly(abs(gap))}" if gap else "no deficit"
    return f"{what} at {day(valuation.valued_on)}, on the {_BASES[valuation.basis]} basis"
