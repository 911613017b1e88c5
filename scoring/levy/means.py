"""Each entity's mean score for a levy year (Appendix 5.1, 5.5 and 6.3)."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from scoring.engine.history import score_history
from scoring.facts import Entity, Provider, Source
from scoring.facts.population import Population
from scoring.rules.levy_years import LevyYear
from scoring.rules.rounding import exact, round_risk
from scoring.rules.score_models import CREDIT_RATED, RatingScale, ScoreModel
from scoring.rules.working import Score


class Month(NamedTuple):
    on: date
    #: A probability, or a Failure Score in a year that uses those. None where there is no score.
    value: float | None
    #: The working, where the score is our own.
    score: Score | None = None


@dataclass(frozen=True, slots=True)
class MeanScore:
    reference: str
    sic_code: str
    months: tuple[Month, ...]

    @property
    def value(self) -> float | None:
        return self.up_to(date.max)

    def up_to(self, last: date) -> float | None:
        # Most months repeat the one before, and exact arithmetic is slow.
        known = Counter(each.value for each in self.months if each.value is not None and each.on <= last)
        total = sum((exact(value) * count for value, count in known.items()), Fraction())
        return round_risk(total / known.total()) if known else None

    @property
    def closing(self) -> Score | None:
        """The score at 31 March."""
        return self.months[-1].score

    @property
    def total_assets(self) -> float | None:
        """At 31 March, in pounds."""
        return self.closing.figures.get("total_assets") if self.closing else None

    @property
    def unconfirmed(self) -> list[str]:
        """The unconfirmed readings that any month's score rests on."""
        # An unchanged score is the same object again, and is read once.
        scores = {id(each.score): each.score for each in self.months if each.score}
        return list(dict.fromkeys(text for score in scores.values() for text in score.unconfirmed))

    def supposing(self, value: float) -> "MeanScore":
        """The same entity, had it scored this in every month."""
        return replace(self, months=tuple(each._replace(value=value) for each in self.months))


class _Overridden(ScoreModel):
    """Scores public ratings on another scale, ultimate parents' too (2014 consultation 6.4.2)."""

    override: RatingScale

    def grade_scale(self, scorecard: int) -> RatingScale:
        return self.override if scorecard == CREDIT_RATED else super().grade_scale(scorecard)


def mean_scores(
    population: Population,
    references: Iterable[str],
    model: ScoreModel,
    year: LevyYear,
    *,
    rating_override: bool = False,
) -> dict[str, MeanScore]:
    """A month end still to come is scored on today's facts, which makes the mean a projection."""
    wanted = list(dict.fromkeys(references))
    months: defaultdict[str, list[Month]] = defaultdict(list)
    if year.basis == "failure_score":
        months.update({each: _failure_scores(population[each], year) for each in wanted})
    else:
        if rating_override and year.rating_override:
            model = _Overridden.model_construct(**dict(model), override=year.rating_override.scale())
        if not year.uses_ratings:
            population = Population(_ungraded(each, rating_override) for each in population.values())
        for on, score in _adjusted_scores(population, wanted, model, year):
            months[score.reference].append(Month(on, score.probability, score))
    return {each: MeanScore(each, population[each].sic_code, tuple(months[each])) for each in wanted}


def _ungraded(entity: Entity, rating_override: bool) -> Entity:
    """The override brings back only the agencies' public ratings (2014 consultation 4.1.3)."""
    ratings = entity.ratings if rating_override else ()
    if ratings == entity.ratings and not entity.credit_model_grade:
        return entity
    return replace(entity, ratings=ratings, credit_model_grade=None)


def _adjusted_scores(
    population: Population, references: Sequence[str], model: ScoreModel, year: LevyYear
) -> Iterator[tuple[date, Score]]:
    members = [member for head in set(map(population.head, references)) for member in population.family(head)]
    for filed_by, dates in groupby(year.month_ends, lambda on: max(on, year.revisions_by)):
        adjusted = Population(_as_filed_by(each, filed_by) for each in members)
        yield from score_history(adjusted, references, model, list(dates), insolvent_by=year.measured_on)


def _as_filed_by(entity: Entity, filed_by: date) -> Entity:
    """A late revision counts from its own filing, unless staff backdated it or it is a correction."""
    accounts = tuple(
        each
        for each in entity.accounts
        if each.filed_on <= filed_by or each.backdated_for_levy or each.source == Source.CORRECTION
    )
    return entity if len(accounts) == len(entity.accounts) else replace(entity, accounts=accounts)


def _failure_scores(entity: Entity, year: LevyYear) -> list[Month]:
    """At each month end, the last one recorded. An insolvent entity takes the worst throughout."""
    if entity.is_insolvent(year.measured_on):
        return [Month(on, 1) for on in year.month_ends]
    recorded = sorted(
        (each.scored_on, each.value)
        for each in entity.outside_scores
        if each.provider == Provider.DNB_FAILURE
    )
    latest = (
        (on, next((value for day, value in reversed(recorded) if day <= on), None)) for on in year.month_ends
    )
    return [Month(on, value if value and 1 <= value <= 100 else None) for on, value in latest]
