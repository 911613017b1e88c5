"""A levy year: its bands, its parameters, and the months whose scores it uses."""

import re
from calendar import monthrange
from datetime import date
from fractions import Fraction
from functools import cache, cached_property
from itertools import pairwise
from typing import Literal, Self

from pydantic import Field, model_validator

from scoring.errors import RulesError
from scoring.facts.rating_scale import GRADES
from scoring.rules.rounding import exact, half_up
from scoring.rules.rule_files import Rules, load_rules, rule_ids
from scoring.rules.score_models import RatingScale

DEFAULT_LEVY_YEAR = "2019-20"


class Sourced(Rules):
    source: str
    #: No published source that we hold settles it.
    unconfirmed: bool = False


class Parameter(Sourced):
    value: float = Field(ge=0)


class LevyBand(Rules):
    #: The least mean score in the band: a probability, or a Failure Score in a year that uses those.
    minimum_score: float = Field(ge=0, le=100)
    rate: float = Field(ge=0, le=1)


class Association(Sourced):
    """The structure factor of an associated last man standing scheme is base + weight x Hf."""

    base: float = Field(ge=0, le=1)
    weight: float = Field(ge=0, le=1)


class GearingStep(Rules):
    from_rise: float = Field(ge=0)
    #: What the score is multiplied by, or how many bands it drops.
    value: float = Field(gt=0)


class GuaranteeRules(Sourced):
    method: Literal["none", "score_factor", "band_steps"]
    steps: tuple[GearingStep, ...] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.method == "none") != (not self.steps):
            raise ValueError("the method none takes no steps, and the others need some")
        if any(low.from_rise >= high.from_rise for low, high in pairwise(self.steps)):
            raise ValueError("the steps must be in rising order")
        return self

    def step(self, rise: float | None) -> float | None:
        """The adjustment for a rise in gearing, which is the largest where that is unknown."""
        reached = [each for each in self.steps if rise is None or round(rise, 11) >= each.from_rise]
        return reached[-1].value if reached else None


class SchemeAverage(Sourced):
    """The share of a scheme's employers that must have a score for their mean rate to serve the rest."""

    share: float = Field(gt=0, le=1)
    share_if_large: float = Field(gt=0, le=1)
    large_above: int


class SmallSchemeRelief(Sourced):
    """In pounds of liabilities. The relief tapers in a straight line between the two."""

    share: float = Field(gt=0, le=1)
    full_up_to: float
    none_from: float

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.full_up_to >= self.none_from:
            raise ValueError("full_up_to must be less than none_from")
        return self


class RatingOverride(Sourced):
    #: From the best grade down. Any grade below the last takes its probability.
    probabilities: dict[str, float] = Field(min_length=1)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if tuple(self.probabilities) != GRADES[: len(self.probabilities)]:
            raise ValueError(f"the grades must run in order from {GRADES[0]}")
        if not all(0 <= each <= 1 for each in self.probabilities.values()):
            raise ValueError("each probability is a share, from 0 to 1")
        return self

    def scale(self) -> RatingScale:
        *_, last = self.probabilities.values()
        return RatingScale(source=self.source, probabilities=dict.fromkeys(GRADES, last) | self.probabilities)


class Transition(Sourced):
    previous_year: str
    most_multiple: float = Field(ge=1)
    added_multiplier: float = Field(ge=0)


class Deadline(Sourced):
    on: date
    what: str


class LevyYear(Rules):
    id: str
    name: str
    description: str = ""
    #: The calendar year in whose April it begins.
    starts: int = Field(ge=2006, le=2100)
    #: How many month ends, up to the 31 March before it, make a mean score.
    months: int = Field(default=12, ge=1, le=12)
    basis: Literal["probability", "failure_score"] = "probability"
    #: Of the bands.
    source: str
    bands_unconfirmed: bool = False
    bands: tuple[LevyBand, ...] = Field(min_length=1)
    scaling_factor: Parameter
    multiplier: Parameter
    #: As a share of liabilities.
    cap: Parameter
    association: Association
    guarantees: GuaranteeRules
    scheme_average: SchemeAverage
    small_scheme_relief: SmallSchemeRelief | None = None
    #: If not, credit model grades never count, and public ratings only with the override on.
    uses_ratings: bool = True
    rating_override: RatingOverride | None = None
    transition: Transition | None = None
    #: The PPF's median rates, by two-digit SIC division and under "all", where the operator has them.
    medians: dict[str, float] = {}
    deadlines: tuple[Deadline, ...] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        minimums = [band.minimum_score for band in self.bands]
        rising = minimums if self.basis == "probability" else minimums[::-1]
        if rising[0] != 0 or any(lower >= upper for lower, upper in pairwise(rising)):
            raise ValueError("the bands' minimum scores must rise from 0, or for Failure Scores fall to 0")
        if self.basis == "probability" and minimums[-1] > 1:
            raise ValueError("a minimum score is a probability, from 0 to 1")
        if self.basis == "failure_score" and self.guarantees.method == "score_factor":
            raise ValueError("a Failure Score cannot be multiplied by a factor")
        if (
            self.cap.value > 1
            or self.multiplier.value > 1
            or not all(0 <= x <= 1 for x in self.medians.values())
        ):
            raise ValueError("the cap, the multiplier and the medians are shares, from 0 to 1")
        if strays := [key for key in self.medians if not re.fullmatch(r"all|[0-9]{2}", key)]:
            raise ValueError(f"a median is for 'all' or a two-digit SIC division, not {strays[0]!r}")
        return self

    @property
    def label(self) -> str:
        """As the tables name it, such as 2015-16, whichever version of its rules this is."""
        return f"{self.starts}-{(self.starts + 1) % 100:02d}"

    @property
    def is_zero(self) -> bool:
        return self.scaling_factor.value == self.multiplier.value == 0

    @property
    def measured_on(self) -> date:
        return date(self.starts, 3, 31)

    @property
    def revisions_by(self) -> date:
        """Revised accounts filed later than this are not backdated (Appendix 5.5)."""
        return date(self.starts, 2, 28)

    @property
    def month_ends(self) -> list[date]:
        months = (divmod(self.starts * 12 + 2 - back, 12) for back in reversed(range(self.months)))
        return [date(year, month + 1, monthrange(year, month + 1)[1]) for year, month in months]

    def moved_to(self, starts: int) -> "LevyYear":
        """These terms, applied to the twelve months before another year."""
        return self.model_copy(update={"starts": starts, "months": 12, "deadlines": (), "transition": None})

    def band(self, probability: float) -> int:
        """The band of a score, counting from 1, the strongest."""
        if self.basis != "probability":
            raise RulesError(f"The {self.name} levy was banded by D&B Failure Score, not by these scores.")
        return sum(probability >= edge for edge in self._edges)

    @cached_property
    def _edges(self) -> list[float]:
        """The least score that rounds into each band."""
        return [float(exact(band.minimum_score) - Fraction(5, 10**7)) for band in self.bands]

    def band_of_mean(self, mean: float) -> int:
        if self.basis == "probability":
            return self.band(mean)
        return 1 + sum(half_up(mean, 0) < band.minimum_score for band in self.bands)

    def rate(self, band: int) -> float:
        return self.bands[band - 1].rate


def levy_year_ids() -> list[str]:
    return rule_ids("levy_years")


@cache
def load_levy_year(year_id: str = DEFAULT_LEVY_YEAR) -> LevyYear:
    return load_rules(LevyYear, "levy_years", year_id)


def band_of(probability: float | None) -> int | None:
    """The band that is shown beside a score, which is that of the default levy year."""
    return None if probability is None else load_levy_year().band(probability)
