"""Levies for any number of schemes under one model, levy year and set of options."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache

from scoring.errors import RulesError
from scoring.facts.population import Population
from scoring.levy.employers import Medians, medians_of
from scoring.levy.estimate import Levy, Protection, estimate
from scoring.levy.facts import Scheme
from scoring.levy.means import MeanScore, mean_scores
from scoring.rules.levy_years import LevyYear, load_levy_year
from scoring.rules.score_models import ScoreModel


@dataclass(frozen=True, slots=True)
class Options:
    """What the 2014 consultation offered for 2015/16."""

    rating_override: bool = False
    transitional_protection: bool = False


class Assessor:
    """Works out each entity's mean score once, however many schemes it stands behind."""

    def __init__(
        self,
        population: Population,
        model: ScoreModel,
        year: LevyYear,
        *,
        options: Options | None = None,
        employers: Iterable[str] = (),
        medians: Medians | None = None,
    ) -> None:
        """An unscored employer's industry average comes from `medians`, or else from all of `employers`."""
        self.population, self.model, self.year, self.options = population, model, year, options or Options()
        if self.options.rating_override and not year.rating_override:
            raise RulesError(f"The {year.name} levy has no rating override.")
        if self.options.transitional_protection and not year.transition:
            raise RulesError(f"The {year.name} levy has no transitional protection.")
        self._employers = list(dict.fromkeys(employers))
        self._means: dict[str, MeanScore] = {}
        self.medians: Medians = cache(medians or self._own_medians)
        self._earlier = cache(self.years_before)

    def means(self, references: Iterable[str]) -> dict[str, MeanScore]:
        wanted = list(references)
        if missing := [each for each in wanted if each not in self._means]:
            override = self.options.rating_override
            self._means |= mean_scores(
                self.population, missing, self.model, self.year, rating_override=override
            )
        return {each: self._means[each] for each in wanted}

    def levy(self, scheme: Scheme, supposing: Mapping[str, float] | None = None) -> Levy:
        """`supposing` gives mean scores to use in place of the real ones."""
        means = self.means(scheme.references)
        means |= {
            each: means[each].supposing(value) for each, value in (supposing or {}).items() if each in means
        }
        is_protected = self.options.transitional_protection
        protection = self._protection(scheme) if is_protected else None
        return estimate(
            scheme, means, self.year, self.medians, is_protected=is_protected, protection=protection
        )

    def _own_medians(self) -> dict[str, float]:
        scores = ((each.sic_code, each.value) for each in self.means(self._employers).values())
        employers = (self.population[each] for each in self._employers)
        insolvent = (each.sic_code for each in employers if each.is_insolvent(self.year.measured_on))
        return medians_of(scores, self.year, insolvent)

    def _protection(self, scheme: Scheme) -> Protection | None:
        """None unless every employer has a score of its own for the year before, on both bases."""
        assert self.year.transition is not None
        charged, rescored = (each.levy(replace(scheme, guarantees=())) for each in self._earlier())
        is_scored = all(each.basis == "score" for levy in (charged, rescored) for each in levy.employers)
        if not is_scored or charged.insolvency_risk is None or rescored.insolvency_risk is None:
            return None
        return Protection(
            charged.insolvency_risk, rescored.insolvency_risk, self.year.transition.most_multiple
        )

    def years_before(self) -> tuple["Assessor", "Assessor"]:
        """For transitional protection: the year before as it was charged, and on this year's scores."""
        assert self.year.transition is not None
        previous = load_levy_year(self.year.transition.previous_year)
        rescored = self.year.moved_to(previous.starts).model_copy(
            update={"association": previous.association}
        )
        return (
            Assessor(self.population, self.model, previous),
            Assessor(self.population, self.model, rescored, options=Options(self.options.rating_override)),
        )
