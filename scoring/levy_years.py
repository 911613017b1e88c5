"""A levy year's bands."""

from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from itertools import pairwise
from typing import Self

from pydantic import Field, model_validator

from scoring.rule_files import Rules, load_rules

DEFAULT_LEVY_YEAR = "2019-20"


def round_risk(value: float) -> float:
    """Half up, to six decimals (Appendix 6.1)."""
    return float(Decimal(repr(value)).quantize(Decimal("0.000001"), ROUND_HALF_UP))


class LevyBand(Rules):
    minimum_score: float = Field(ge=0, le=1)
    rate: float = Field(ge=0, le=1)


class LevyYear(Rules):
    id: str
    source: str
    bands: tuple[LevyBand, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _check(self) -> Self:
        minimums = [band.minimum_score for band in self.bands]
        if minimums[0] != 0 or any(lower >= upper for lower, upper in pairwise(minimums)):
            raise ValueError("the bands' minimum scores must rise from 0")
        return self

    def band(self, probability: float) -> int:
        """The band of a score, counting from 1, the strongest."""
        rounded = round_risk(probability)
        return sum(rounded >= band.minimum_score for band in self.bands)


@cache
def load_levy_year(year_id: str = DEFAULT_LEVY_YEAR) -> LevyYear:
    return load_rules(LevyYear, "levy_years", year_id)
