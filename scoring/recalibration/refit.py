"""From observations to a candidate scorecard, tested against the present one on outcomes it never saw."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from scoring.recalibration import predictors
from scoring.recalibration.fitting import Selection, select
from scoring.recalibration.observations import Observation, RefitError, Samples, split
from scoring.rules.scorecards import Scorecard, Term
from scoring.rules.variables import PARENT_STRENGTH, VARIABLES
from scoring.statistics import calibration
from scoring.statistics.outcomes import Outcome, Sample
from scoring.statistics.ranking import Estimate, gini_gain
from scoring.wording import day

#: Insolvencies in the development sample, and survivors too.
FEWEST_TO_FIT = 50


@dataclass(frozen=True, slots=True)
class Trial:
    """Both scorecards on one sample."""

    present: Sample
    candidate: Sample
    gain: Estimate | None


@dataclass(frozen=True, slots=True)
class Refit:
    present: Scorecard
    candidate: Scorecard
    selection: Selection
    left_out: dict[str, str]
    cohorts: dict[date, Sample]
    development: Trial
    hold_out: Trial
    out_of_time: Trial


def refit(
    present: Scorecard, observations: Sequence[Observation], source: str, *, keep_terms: bool = False
) -> Refit:
    """With `keep_terms` the present variables keep their bands and transforms, and get new coefficients."""
    samples = split(observations)
    cohorts = {
        on: Sample.of(_outcomes([each for each in observations if each.on == on]))
        for on in sorted({each.on for each in observations})
    }
    _check(samples, cohorts)
    offered = _offered(present, samples.development, keep_terms)
    usable = {name: each for name, each in offered.items() if not isinstance(each, str)}
    selection = select(usable, np.array([each.insolvent for each in samples.development]))
    if not selection.fit.coefficients:
        raise RefitError("No variable predicts these insolvencies in a way that makes business sense.")
    terms = [
        Term.model_validate(usable[name].term.model_dump() | {"coefficient": _tidy(value), "source": source})
        for name, value in selection.fit.coefficients.items()
    ]
    # There is no multiplier, since the intercept already sets the level of risk.
    candidate = Scorecard(source=source, intercept=_tidy(selection.fit.intercept), terms=tuple(terms))
    return Refit(
        present=present,
        candidate=candidate,
        selection=selection,
        left_out=selection.left_out | {name: why for name, why in offered.items() if isinstance(why, str)},
        cohorts=cohorts,
        development=_trial(candidate, samples.development),
        hold_out=_trial(candidate, samples.hold_out),
        out_of_time=_trial(candidate, samples.out_of_time),
    )


def _check(samples: Samples, cohorts: dict[date, Sample]) -> None:
    fitted = Sample.of(_outcomes(samples.development))
    if min(fitted.insolvent, fitted.survivors) < FEWEST_TO_FIT:
        total = sum(each.insolvent for each in cohorts.values())
        raise RefitError(
            f"There are too few outcomes to refit on. It takes at least {FEWEST_TO_FIT} insolvencies and "
            f"{FEWEST_TO_FIT} survivors besides those kept back for testing, and there are "
            f"{fitted.insolvent:,} and {fitted.survivors:,}. The insolvencies in all number {total:,}."
        )
    for on, cohort in cohorts.items():
        if not cohort.insolvent and calibration.finding(cohort) == "fewer":
            raise RefitError(
                f"No insolvency is recorded in the 12 months after {day(on)}, though {cohort.predicted:,.0f} "
                "were predicted. The records may not cover that year: choose dates that they do cover."
            )


def _offered(
    present: Scorecard, observations: Sequence[Observation], keep_terms: bool
) -> dict[str, predictors.Predictor | str]:
    terms = {term.variable: term for term in present.terms}
    if keep_terms:
        return {name: predictors.as_it_stands(term, observations) for name, term in terms.items()}
    # Scorecards 1 and 2 score parents, and 7 and 8 have none to go by, so parent strength is never added.
    names = [name for name in VARIABLES if name in terms or name not in PARENT_STRENGTH]
    return {name: predictors.banded(name, terms.get(name), observations) for name in names}


def _trial(candidate: Scorecard, observations: Sequence[Observation]) -> Trial:
    """The candidate is scored as the engine will score it, not from the regression's own columns."""
    points = [term.coefficient * predictors.column(term, observations) for term in candidate.terms]
    totals = candidate.intercept + np.sum(points, axis=0)
    before = _outcomes(observations)
    after = [
        Outcome(candidate.probability(total), each.insolvent)
        for total, each in zip(totals.tolist(), before, strict=True)
    ]
    return Trial(Sample.of(before), Sample.of(after), gini_gain(before, after))


def _outcomes(observations: Sequence[Observation]) -> list[Outcome]:
    return [Outcome(each.probability, int(each.insolvent)) for each in observations]


def _tidy(value: float) -> float:
    return float(f"{value:.6g}")
