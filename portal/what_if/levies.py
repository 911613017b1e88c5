"""What a change of score is worth in pounds to each scheme that the viewer may see.

Every company's score is held for a whole year, on both sides. The group's are those on the page and the rest
are the stored ones, so typing never rescores a scheme.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache

from django.db.models import Q

import scoring
from portal.access.models import User
from portal.access.visibility import schemes_for
from portal.levy_estimates.estimates import WAITING, assess, outlook_year, terms_of
from portal.levy_estimates.medians import Averages
from portal.what_if.subjects import Baseline
from schemes.models import Employer, Entity, Guarantee, Scheme, Score
from schemes.selectors import is_being_rescored
from schemes.selectors.levy_facts import stored_schemes
from scoring.levy import Levy, MeanScore, estimate
from scoring.levy import Scheme as Facts
from scoring.levy.employers import NO_AVERAGE
from scoring.levy.means import Month
from scoring.rules.levy_years import LevyYear
from scoring.rules.rounding import half_up

MOST_SCHEMES_SHOWN = 5


@dataclass(frozen=True, slots=True)
class LevyEffect:
    scheme: Scheme
    before: Levy
    after: Levy

    @property
    def rise(self) -> float | None:
        if self.before.total is None or self.after.total is None:
            return None
        # In whole pounds, so that it is the difference between the two figures shown.
        return half_up(self.after.total, 0) - half_up(self.before.total, 0)

    @property
    def size(self) -> float:
        return abs(self.rise or 0)

    @property
    def needs(self) -> tuple[str, ...]:
        return self.before.needs or self.after.needs


@dataclass(frozen=True, slots=True)
class LevyEffects:
    shown: list[LevyEffect]
    more: int
    terms: str
    is_being_rescored: bool

    @property
    def all_rise(self) -> bool:
        """Of those that are known."""
        return all(each.rise is None or each.rise > 0 for each in self.shown)

    @property
    def unconfirmed(self) -> list[str]:
        levies = (levy for each in self.shown if each.rise is not None for levy in (each.before, each.after))
        return list(dict.fromkeys(text for levy in levies for text in levy.unconfirmed))


def levy_effects(viewer: User, baseline: Baseline, scores: Mapping[str, scoring.Score]) -> LevyEffects | None:
    """`scores` are the group's what-if scores. None where the viewer has no scheme that they bear on."""
    moved = [each for each, score in scores.items() if score != baseline.scores[each]]
    backed = schemes_for(viewer).filter(_backed_by([baseline.reference, *moved]))
    schemes = list(
        backed.alias(is_own=_backed_by([baseline.reference])).order_by("-is_own", "name", "pk")[
            :MOST_SCHEMES_SHOWN
        ]
    )
    if not schemes:
        return None
    year = outlook_year()
    facts = {each.scheme: each for each in stored_schemes([each.pk for each in schemes], year.label)}
    others = {reference for each in facts.values() for reference in each.references} - scores.keys()
    stored = _stored(others, list(facts.values()), year)
    before, after = (
        stored
        | {
            each: _held(each, baseline.population[each].sic_code, score.probability, score, year)
            for each, score in side.items()
        }
        for side in (baseline.scores, scores)
    )

    @cache
    def medians() -> Mapping[str, float]:
        held = Averages(year, False).held()
        return assess(schemes[0], year).assessor.medians() if held is None else held

    def levy(scheme: Scheme, means: Mapping[str, MeanScore]) -> Levy:
        found = estimate(facts[scheme.pk], means, year, medians)
        is_waiting = NO_AVERAGE in found.needs and Averages(year, False).held() is None
        return replace(found, needs=(WAITING,)) if is_waiting else found

    return LevyEffects(
        [LevyEffect(each, levy(each, before), levy(each, after)) for each in schemes],
        backed.count() - len(schemes),
        terms_of(year),
        is_being_rescored(Entity.objects.filter(pk__in=others)),
    )


def _backed_by(references: list[str]) -> Q:
    employers = Employer.objects.filter(entity__in=references).values("scheme")
    guarantors = Guarantee.objects.filter(entity__in=references).values("scheme")
    return Q(pk__in=employers.union(guarantors))


def _stored(references: set[str], schemes: list[Facts], year: LevyYear) -> dict[str, MeanScore]:
    current = Score.objects.current().filter(entity__in=references)
    probabilities = dict(current.values_list("entity", "probability"))
    # Only a guarantor's working is read, for its scorecard and total assets.
    guarantors = {each.reference for scheme in schemes for each in scheme.guarantees}
    workings = {
        each.entity_id: each.result
        for each in current.filter(entity__in=guarantors).select_related("working")
    }
    return {
        each: _held(each, sic_code, probabilities.get(each), workings.get(each), year)
        for each, sic_code in Entity.objects.filter(pk__in=references).values_list("pk", "sic_code")
    }


def _held(
    reference: str, sic_code: str, probability: float | None, score: scoring.Score | None, year: LevyYear
) -> MeanScore:
    return MeanScore(reference, sic_code, (Month(year.measured_on, probability, score),))
