"""Applying a scorecard that has been chosen."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from functools import cache

from scoring.engine.scorecard_choice import Assignment
from scoring.rules.score_models import ScoreModel
from scoring.rules.scorecards import Multiplier, Scorecard
from scoring.rules.working import Score, Step
from scoring.wording import day


def by_status(score: Score, assignment: Assignment, model: ScoreModel) -> Score:
    """Scorecards 9 to 11, which look their scores up."""
    if assignment.grade is None:
        probability = 0.0
        step = Step("result", "A special category employer is taken to have no risk.", "Appendix 3.4(3)")
    else:
        scale = model.grade_scale(assignment.scorecard)
        probability = scale.probabilities[assignment.grade]
        step = Step("result", f"A grade of {assignment.grade} scores {probability:.4%}.", scale.source)
    return replace(score, probability=probability, grade=assignment.grade, steps=(*score.steps, step))


def by_figures(score: Score, scorecard: Scorecard, figures: Mapping[str, float]) -> Score:
    contributions = tuple(term.work_out(figures) for term in scorecard.terms)
    total = scorecard.intercept + sum(each.contribution for each in contributions)
    return replace(
        score,
        probability=scorecard.probability(total),
        figures=dict(figures),
        intercept=scorecard.intercept,
        contributions=contributions,
        total=total,
        multiplier=scorecard.multiplier,
        steps=(*score.steps, *_result_steps(scorecard.source, scorecard.multipliers)),
    )


@cache
def _result_steps(source: str, multipliers: tuple[Multiplier, ...]) -> tuple[Step, ...]:
    text = "The starting value and the contributions are added up, and the total becomes a probability."
    return (
        Step("result", text, f"{source}; Appendix 4.5, 4.6"),
        *(Step("result", f"That is multiplied by {each.value:.6g}.", each.source) for each in multipliers),
    )


def as_insolvent(score: Score, insolvent_on: date | None) -> Score:
    assert insolvent_on is not None
    step = Step("result", f"It became insolvent on {day(insolvent_on)}, so it scores 100%.", "Appendix 5.1")
    return replace(score, probability=1.0, reason=None, insolvent_on=insolvent_on, steps=(*score.steps, step))
