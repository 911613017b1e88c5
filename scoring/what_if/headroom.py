"""How far each figure, or a rating, is from moving an entity to another levy band."""

import math
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice

from scoring.errors import ScoringError
from scoring.facts import FIGURES, LARGEST, MAY_BE_NEGATIVE
from scoring.facts.rating_scale import GRADES
from scoring.rules.levy_years import LevyYear
from scoring.rules.working import Score
from scoring.what_if.company_on_date import CompanyOnDate
from scoring.what_if.edits import with_figures
from scoring.what_if.score_by_figure import Curve, Curves, Point
from scoring.what_if.ways_up import ways_up

#: The search for a weaker band goes to this many times the largest sum in the accounts, or the head count.
REACH = 10
#: The curve adds up in another order than the engine, so on a band's edge they can differ by a unit or two.
_MOST_ATTEMPTS = 20


@dataclass(frozen=True, slots=True)
class Crossing:
    """A value of a figure that gives another band, and the engine's score for it."""

    figure: str
    stated: float
    value: int
    score: Score
    band: int

    @property
    def change(self) -> float:
        return self.value - self.stated

    @property
    def proportion(self) -> float:
        """The size of the change beside that of the figure."""
        return abs(self.change / self.stated) if self.stated else math.inf


@dataclass(frozen=True, slots=True)
class FigureHeadroom:
    figure: str
    stated: float
    weaker: Crossing | None
    stronger: Crossing | None


@dataclass(frozen=True, slots=True)
class GradeCrossing:
    grade: str
    notches: int
    probability: float
    band: int


@dataclass(frozen=True, slots=True)
class GradeHeadroom:
    weaker: GradeCrossing | None
    stronger: GradeCrossing | None


def figure_headroom(case: CompanyOnDate, levy_year: LevyYear) -> list[FigureHeadroom]:
    """For each stated figure. Empty unless the score comes from the accounts."""
    result = case.score
    if not (result.accounts and result.contributions) or result.insolvent_on or result.probability is None:
        return []
    curves, band = Curves(case), levy_year.band(result.probability)
    found = []
    for figure in FIGURES:
        if (stated := result.accounts.figures.get(figure)) is not None:
            search = _Search(curves, figure, stated, levy_year)
            found.append(FigureHeadroom(figure, stated, search.weaker(band), search.stronger(band)))
    return found


def grade_headroom(case: CompanyOnDate, levy_year: LevyYear) -> GradeHeadroom | None:
    """For an entity that is scored on a credit rating or a credit model grade."""
    result = case.score
    if result.grade is None or result.insolvent_on:
        return None
    scale, here = case.model.scales.ratings.probabilities, GRADES.index(result.grade)
    ladder = [
        GradeCrossing(grade, abs(position - here), scale[grade], levy_year.band(scale[grade]))
        for position, grade in enumerate(GRADES)
    ]
    return GradeHeadroom(
        weaker=next((each for each in ladder[here:] if each.band > ladder[here].band), None),
        stronger=next((each for each in reversed(ladder[:here]) if each.band < ladder[here].band), None),
    )


def searched_values(figure: str, stated: dict[str, float | None]) -> range:
    """The whole values that a figure is allowed to take."""
    alike = (value for name, value in stated.items() if (name == "employees") == (figure == "employees"))
    limit = int(min(REACH * max([1.0, *(abs(value) for value in alike if value)]), LARGEST))
    return range(-limit if figure in MAY_BE_NEGATIVE else 0, limit + 1)


@dataclass(frozen=True, slots=True)
class _Goal:
    bands: range
    #: The only `Point.method` that will do, or None for any.
    method: Hashable = None


class _Search:
    """Halves each stretch of the curve until its limits rule it out, so that no narrow step is missed."""

    def __init__(self, curves: Curves, figure: str, stated: float, levy_year: LevyYear) -> None:
        self._case = curves.case
        self._figure = figure
        self._stated = stated
        self._levy_year = levy_year
        self._lines = dict(curves.latest.stated.figures)
        self._curve = Curve(curves, figure)
        self._at: Callable[[float], Point] = cache(self._curve.at)

    def weaker(self, band: int) -> Crossing | None:
        """By any route at all, since a quirk of the method would weaken the real score too."""
        goal = _Goal(range(band + 1, len(self._levy_year.bands) + 1))
        return self._nearest(searched_values(self._figure, self._lines), goal)

    def stronger(self, band: int) -> Crossing | None:
        """Only by a real improvement, and never by way of another scorecard or a stand-in value."""
        goal = _Goal(range(1, band), self._at(self._stated).method)
        return self._nearest(ways_up(self._figure, self._lines), goal)

    def _nearest(self, values: range, goal: _Goal) -> Crossing | None:
        """Where a fall and a rise are equally near, the fall."""
        if not (values and goal.bands):
            return None
        least, most = values[0], values[-1]
        below = min(math.floor(self._stated), most)
        fall = self._first(below, least, goal) if below >= least else None
        if fall:
            most = min(most, math.ceil(self._stated - fall.change) - 1)
        above = max(below + 1, least)
        return (self._first(above, most, goal) if above <= most else None) or fall

    def _first(self, start: int, end: int, goal: _Goal) -> Crossing | None:
        attempts = 0
        for value in islice(self._candidates(start, end, goal), _MOST_ATTEMPTS):
            attempts += 1
            case = self._case
            changed = with_figures(case.entity, case.on, {self._figure: value})
            score = case.supposing(changed, with_cautions=False)
            assert score.probability is not None
            if (band := self._levy_year.band(score.probability)) in goal.bands:
                return Crossing(self._figure, self._stated, value, score, band)
        if attempts == _MOST_ATTEMPTS:
            raise ScoringError(f"The headroom in {FIGURES[self._figure].lower()} could not be confirmed.")
        return None

    def _candidates(self, start: int, end: int, goal: _Goal) -> Iterator[int]:
        """The values from `start` to `end`, in that order, at which the curve meets the goal."""
        first, last = self._at(start), self._at(end)
        if first.regime == last.regime:
            low, high = map(self._levy_year.band, self._curve.limits(first, last))
            if high < goal.bands[0] or low > goal.bands[-1] or goal.method not in (None, first.method):
                return
        if start == end:
            yield start
            return
        step = 1 if end > start else -1
        middle = start + step * (abs(end - start) // 2)
        # The halves share their middle point, so that each halving costs one new point.
        if middle == start:
            yield from self._candidates(start, start, goal)
            yield from self._candidates(end, end, goal)
        else:
            yield from self._candidates(start, middle, goal)
            yield from (value for value in self._candidates(middle, end, goal) if value != middle)
