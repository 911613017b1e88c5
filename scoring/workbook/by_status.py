"""The plan for an entity that is scored on its rating, grade or special category."""

from scoring.engine.scorecard_choice import Assignment
from scoring.rules.expressions import Constant, Expression, when
from scoring.rules.score_models import CREDIT_RATED, SCORECARD_NAMES, SPECIAL_CATEGORY, ScoreModel
from scoring.workbook.formulas import says
from scoring.workbook.plan import Entry, Line, Plan, entered
from scoring.workbook.tables import Tables


def plan_by_status(assignment: Assignment, model: ScoreModel, tables: Tables) -> tuple[Plan, Expression]:
    scale, special = model.scales.ratings, SCORECARD_NAMES[SPECIAL_CATEGORY]
    probabilities = dict(scale.probabilities)
    scorecard: Expression = Constant(assignment.scorecard)
    if assignment.scorecard == SPECIAL_CATEGORY:
        probabilities = {special: 0.0} | probabilities
        scorecard = when(says(entered("rating"), special), SPECIAL_CATEGORY, CREDIT_RATED)
    entry = Entry(
        "rating", "Rating", assignment.grade or special, "choice", "On S&P's scale", [*probabilities]
    )
    plan = Plan(
        entries={"What it is scored on": [entry]},
        lines={"Which scorecard": [Line("scorecard", "Scorecard", scorecard, note=assignment.step.source)]},
        advice=f"{assignment.step.text} So its accounts do not affect its score. "
        "Choose a rating in the yellow cell to see the band that it would give.",
    )
    return plan, tables.grade(entered("rating"), probabilities, scale.source)
