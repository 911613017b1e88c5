"""What a refit learns from: entities' figures on a date, and whether they failed within a year."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from scoring.engine import score_many
from scoring.engine.mortgages import mortgage_figures
from scoring.errors import ScoringError
from scoring.facts.population import Population
from scoring.rules.score_models import ScoreModel
from scoring.statistics.outcomes import failed_within_a_year

HELD_OUT_PERCENT = 30


class RefitError(ScoringError):
    """Outcomes that cannot support a scorecard."""


@dataclass(frozen=True, slots=True)
class Observation:
    #: The entity's ultimate parent, or itself.
    group: str
    on: date
    figures: Mapping[str, float]
    #: By the present scorecard.
    probability: float
    insolvent: bool


@dataclass(frozen=True, slots=True)
class Samples:
    development: list[Observation]
    hold_out: list[Observation]
    out_of_time: list[Observation]


def observe(
    population: Population, model: ScoreModel, scorecard: int, dates: Sequence[date]
) -> Iterator[Observation]:
    """The solvent entities on a scorecard on each date, with only what had been filed by then."""
    for on in dates:
        solvent = [reference for reference, entity in population.items() if not entity.is_insolvent(on)]
        for result in score_many(population, solvent, model, on):
            if result.scorecard != scorecard or result.probability is None:
                continue
            entity = population[result.reference]
            yield Observation(
                group=result.ultimate_parent or entity.reference,
                on=on,
                # A working has the mortgage age only if its scorecard already uses it.
                figures=mortgage_figures(entity, [entity], on)[0] | result.figures,
                probability=result.probability,
                insolvent=failed_within_a_year(on, entity.insolvent_on),
            )


def split(observations: Sequence[Observation]) -> Samples:
    """The latest of several dates is kept back whole. In the rest, an entity is always on the same side.

    So is the rest of its group, since members share a parent's strength and tend to fail together.
    """
    dates = {each.on for each in observations}
    latest = max(dates) if len(dates) > 1 else None
    samples = Samples([], [], [])
    for each in observations:
        if each.on == latest:
            samples.out_of_time.append(each)
        else:
            (samples.hold_out if _is_held_out(each.group) else samples.development).append(each)
    return samples


def _is_held_out(group: str) -> bool:
    return int.from_bytes(hashlib.sha256(group.encode()).digest()[:8]) % 100 < HELD_OUT_PERCENT
