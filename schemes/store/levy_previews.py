"""The levies that a previewed change would move: which schemes to work out, and each before and after."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from typing import NamedTuple

import scoring
from schemes.db.lookups import Among
from schemes.models import Certification, Change, Employer, Guarantee, MemberCount, Scheme
from schemes.selectors import group_heads
from schemes.selectors.levy_facts import stored_schemes
from schemes.selectors.stored_facts import live_model, load_groups
from scoring import levy
from scoring.levy.employers import NO_AVERAGE, medians_of
from scoring.rules.levy_years import LevyYear

#: A levy costs many times as much as a score to work out, so these limit the employers read.
MOST_LEVY_EMPLOYERS = 1000
MOST_AVERAGED = 300


class LevyEffect(NamedTuple):
    """A total is None where a figure that it needs is unknown."""

    scheme: str
    name: str
    year: str
    before: float | None
    after: float | None


class Scope(NamedTuple):
    schemes: list[str]
    left_out: int
    #: It has every scheme, so the average of all employers is known, and so is whom that moves.
    is_averaged: bool


class Terms(NamedTuple):
    """All that some schemes' levies rest on, before or after."""

    names: dict[str, str]
    #: By the year's label, and then by scheme.
    facts: dict[str, dict[str, levy.Scheme]]
    employers: set[str]
    population: scoring.Population


def levy_scope(changes: list[Change], members: set[str]) -> Scope:
    concerned = {each.scheme_id for each in changes if each.scheme_id}
    for links in (Employer.objects, Guarantee.objects, MemberCount.objects, Certification.objects):
        concerned.update(links.filter(Among("entity", members)).values_list("scheme", flat=True))
    if concerned and Employer.objects.count() <= MOST_AVERAGED:
        employing = Employer.objects.values_list("scheme", flat=True)
        return Scope(sorted(concerned.union(employing)), 0, is_averaged=True)
    # One that the change creates has no levy to move.
    concerned -= {each.scheme_id for each in changes if each.table == "schemes" and each.before is None}
    sizes = Counter(Employer.objects.filter(Among("scheme", concerned)).values_list("scheme", flat=True))
    chosen, room = [], MOST_LEVY_EMPLOYERS
    for scheme in sorted(concerned):
        if (size := sizes[scheme] or 1) <= room:
            chosen.append(scheme)
            room -= size
    return Scope(chosen, len(concerned) - len(chosen), is_averaged=False)


def levy_terms(scope: Scope, years: Iterable[LevyYear]) -> Terms:
    if not scope.schemes:
        return Terms({}, {}, set(), scoring.Population([]))
    schemes = Scheme.objects.filter(Among("pk", scope.schemes))
    labels = {year.label for year in years}
    facts = {label: {each.scheme: each for each in stored_schemes(schemes, label)} for label in labels}
    backers = {each for held in facts.values() for scheme in held.values() for each in scheme.references}
    employers = set(Employer.objects.filter(scheme__in=schemes).values_list("entity", flat=True))
    return Terms(
        {each.pk: str(each) for each in schemes}, facts, employers, load_groups(group_heads(backers))
    )


def moved_levies(
    old: Terms, new: Terms, members: set[str], years: Mapping[str, LevyYear], scope: Scope
) -> tuple[list[LevyEffect], bool]:
    """With whether any that could move was passed over for want of the averages."""
    found, lacks_averages = [], False
    for title, year in years.items() if old.names else ():
        unchanged: dict[str, levy.MeanScore] = {}
        before, after = (_Side(each, year, members, unchanged, scope.is_averaged) for each in (old, new))
        moved = {each for each in members if before.standing(each) != after.standing(each)}
        averages_move = old.employers != new.employers or not moved.isdisjoint(new.employers)
        lacks_averages |= averages_move and not scope.is_averaged
        for scheme, was in before.facts.items():
            now = after.facts[scheme]
            is_direct = was != now or not moved.isdisjoint(now.references)
            is_priced = any(None not in (each.liabilities, each.underfunding) for each in (was, now))
            if not (is_priced and (is_direct or (averages_move and scope.is_averaged))):
                continue
            first, second = before.estimate(was), after.estimate(now)
            if not scope.is_averaged and NO_AVERAGE in (*first.needs, *second.needs):
                lacks_averages = True
            elif first.total != second.total:
                found.append(LevyEffect(scheme, new.names[scheme], title, first.total, second.total))
    return sorted(found, key=lambda each: (each.name, each.scheme)), lacks_averages


class _Side:
    """One year's levies, before or after. The two sides share the mean scores that cannot differ."""

    def __init__(
        self,
        terms: Terms,
        year: LevyYear,
        members: set[str],
        unchanged: dict[str, levy.MeanScore],
        is_averaged: bool,
    ) -> None:
        self.terms, self.year, self.facts = terms, year, terms.facts[year.label]
        self._unchanged = unchanged
        backers = {each for scheme in self.facts.values() for each in scheme.references}
        self._own = levy.mean_scores(terms.population, backers & members, live_model(), year)
        self._medians = cache(self._work_out_medians) if is_averaged else dict

    def standing(self, reference: str) -> tuple[object, ...] | None:
        """All that a levy reads of a company that the change concerns."""
        if (mean := self._own.get(reference)) is None:
            return None
        return mean.value, mean.sic_code, mean.total_assets, mean.closing and mean.closing.scorecard

    def estimate(self, scheme: levy.Scheme) -> levy.Levy:
        return levy.estimate(scheme, self._means(scheme.references), self.year, self._medians)

    def _means(self, references: Collection[str]) -> dict[str, levy.MeanScore]:
        if missing := set(references) - self._own.keys() - self._unchanged.keys():
            self._unchanged |= levy.mean_scores(self.terms.population, missing, live_model(), self.year)
        return {each: self._own.get(each) or self._unchanged[each] for each in references}

    def _work_out_medians(self) -> dict[str, float]:
        means = self._means(self.terms.employers).values()
        return medians_of(((each.sic_code, each.value) for each in means), self.year)
