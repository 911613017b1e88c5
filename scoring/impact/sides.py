"""One side of a comparison, worked in two passes so that the book is never in memory at once.

The first reduces each company to a `Reading`, a few groups at a time. The second finds levies from those.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from scoring.facts.population import Population
from scoring.levy import Assessor, Levy, MeanScore, Options, Scheme
from scoring.levy.employers import medians_of_bands
from scoring.levy.estimate import repriced
from scoring.levy.means import Month
from scoring.rules.levy_years import LevyYear
from scoring.rules.score_models import ScoreModel
from scoring.rules.working import Score


@dataclass(frozen=True, slots=True)
class Side:
    model: ScoreModel
    year: LevyYear
    options: Options


class Reading(NamedTuple):
    """All that a levy needs to know of a company."""

    sic_code: str
    mean: float | None
    #: These two are at 31 March.
    scorecard: int | None
    total_assets: float | None
    #: For transitional protection: the year before's mean, as charged and on the new scores.
    charged: float | None = None
    rescored: float | None = None


def readings_of(population: Population, side: Side) -> dict[str, Reading]:
    assessor = Assessor(population, side.model, side.year, options=side.options)
    years = assessor.years_before() if side.options.transitional_protection else ()
    earlier = [each.means(population) for each in years]
    return {
        reference: Reading(
            mean.sic_code,
            mean.value,
            mean.closing.scorecard if mean.closing else None,
            mean.total_assets,
            *(each[reference].value for each in earlier),
        )
        for reference, mean in assessor.means(population).items()
    }


class ReadingAssessor(Assessor):
    """Gives the levies that an `Assessor` would, from readings in place of the companies' records."""

    def __init__(self, side: Side, readings: Mapping[str, Reading], medians: Mapping[str, float]) -> None:
        super().__init__(Population(()), side.model, side.year, options=side.options, medians=lambda: medians)
        self._readings = readings

    def means(self, references: Iterable[str]) -> dict[str, MeanScore]:
        return {each: self._mean(each, self._readings[each]) for each in references}

    def at_factor_of_one(self, scheme: Scheme, levy: Levy) -> float:
        """Its risk-based levy at a scaling factor of 1: after relief, and before the cap."""
        if levy.insolvency_risk is None:
            return 0
        factor = self.year.scaling_factor.model_copy(update={"value": 1})
        year = self.year.model_copy(update={"scaling_factor": factor})
        guarantors = self.means(each.reference for each in scheme.guarantees)
        unit = repriced(replace(levy, year=year), levy.insolvency_risk, guarantors)
        return (unit.before_relief or 0) * (1 - unit.relief)

    def _mean(self, reference: str, reading: Reading) -> MeanScore:
        figures = {} if reading.total_assets is None else {"total_assets": reading.total_assets}
        closing = Score(
            reference=reference, model=self.model.id, scorecard=reading.scorecard, figures=figures
        )
        return MeanScore(reference, reading.sic_code, (Month(self.year.measured_on, reading.mean, closing),))

    def years_before(self) -> tuple[Assessor, Assessor]:
        def recalled(real: Assessor, field: str) -> Assessor:
            readings = {key: each._replace(mean=getattr(each, field)) for key, each in self._readings.items()}
            return ReadingAssessor(Side(real.model, real.year, real.options), readings, {})

        charged, rescored = super().years_before()
        return recalled(charged, "charged"), recalled(rescored, "rescored")


def median_rates(counts: Iterable[tuple[str, int, int]], year: LevyYear) -> dict[str, float]:
    """As `medians_of`, from how many employers there are with each SIC code and band."""
    return medians_of_bands(
        ((sic_code, band) for sic_code, band, count in counts for _ in range(count)), year
    )
