"""A score model: eight scorecards, and the scales that they share with ratings and parents."""

from functools import cache
from itertools import pairwise
from typing import Self

from pydantic import field_validator, model_validator

from scoring.facts.rating_scale import GRADES
from scoring.rules.rule_files import Rules, load_rules, rule_ids
from scoring.rules.scorecards import Scorecard
from scoring.rules.variables import PARENT_STRENGTH

DEFAULT_MODEL = "dnb-consultation"

CREDIT_RATED, CREDIT_MODEL, SPECIAL_CATEGORY = 9, 10, 11
SCORECARD_NAMES = {
    1: "Non-subsidiaries over £30m and large subsidiaries",
    2: "Non-subsidiaries up to £30m",
    3: "Group members from £50m",
    4: "Group members from £10m to £50m",
    5: "Group members under £10m",
    6: "Small group members",
    7: "Small independent companies",
    8: "Not for profit",
    CREDIT_RATED: "Credit rated",
    CREDIT_MODEL: "Credit model grade",
    SPECIAL_CATEGORY: "Special category",
}


class Thresholds(Rules):
    """The sizes, in pounds, that divide one scorecard from the next."""

    source: str
    non_subsidiary_turnover: float
    large_subsidiary_turnover: float
    large_subsidiary_total_assets: float
    upper_group_turnover: float
    middle_group_turnover: float


class RatingScale(Rules):
    source: str
    probabilities: dict[str, float]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if tuple(self.probabilities) != GRADES or not all(0 <= p <= 1 for p in self.probabilities.values()):
            raise ValueError(f"there must be a probability for each of {', '.join(GRADES)}, in order")
        return self


class ParentScale(Rules):
    source: str
    #: The least probability that has score 1, 2, ... 100.
    minimums: tuple[float, ...]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.minimums) != 100 or self.minimums[-1] or any(a <= b for a, b in pairwise(self.minimums)):
            raise ValueError("there must be 100 minimums, falling to 0")
        return self

    def score(self, probability: float) -> int:
        return next(score for score, least in enumerate(self.minimums, start=1) if probability >= least)


class Scales(Rules):
    id: str
    thresholds: Thresholds
    ratings: RatingScale
    parent_strength: ParentScale


class ScoreModel(Rules):
    id: str
    name: str
    description: str
    scales: Scales
    uses_credit_model_grades: bool
    #: Total assets less current liabilities comes ahead of a stated capital employed.
    derives_capital_employed: bool = False
    scorecards: dict[int, Scorecard]

    @field_validator("scales", mode="before")
    @classmethod
    def _load_scales(cls, value: object) -> object:
        return load_rules(Scales, "scales", value) if isinstance(value, str) else value

    @model_validator(mode="after")
    def _check(self) -> Self:
        if sorted(self.scorecards) != list(range(1, 9)):
            raise ValueError("there must be scorecards 1 to 8")
        if any(self.scorecards[n].inputs & PARENT_STRENGTH for n in (1, 2)):
            raise ValueError("scorecards 1 and 2 score parents, so they cannot use parent strength")
        return self

    def grade_scale(self, scorecard: int) -> RatingScale:
        """What scorecard 9 or 10 looks a grade up in."""
        return self.scales.ratings


def model_ids() -> list[str]:
    return rule_ids("models")


@cache
def load_model(model_id: str = DEFAULT_MODEL) -> ScoreModel:
    return load_rules(ScoreModel, "models", model_id)
