"""The geometry of the charts. Widths are percentages, so that text keeps its size on a phone."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

import scoring
from portal.ui.standings import Point, Standing
from schemes.month_ends import last_month_ends
from scoring.explanation.plain_words import tone

#: Where the open-ended first band is drawn as beginning.
_FLOOR = 0.000_001
#: As many dates as fit on a phone, beside "Now".
_TICKS = 3


class Dot(NamedTuple):
    x: float
    y: float
    point: Point


@dataclass(frozen=True, slots=True)
class Stripe:
    band: int
    level: str
    top: float
    height: float

    @property
    def middle(self) -> float:
        return self.top + self.height / 2


class HistoryChart:
    """Weaker is lower, as in every chart. Bands are of one height, each logarithmic within itself."""

    def __init__(self, standing: Standing, low: int, high: int) -> None:
        self._standing = standing
        self._edges = _edges()
        self._bands = range(low, high + 1)
        self._height = 100 / len(self._bands)
        dots = [self._dot(*each) for each in enumerate([*standing.history, standing.current])]
        self.dots = [each for each in dots if each]
        self.lines = [(start, end) for start, end in pairwise(dots) if start and end]

    @cached_property
    def stripes(self) -> list[Stripe]:
        cautions = self._standing.cautions
        return [
            Stripe(band, tone(band, cautions), row * self._height, self._height)
            for row, band in enumerate(self._bands)
        ]

    @cached_property
    def ticks(self) -> list[tuple[float, str]]:
        months = last_month_ends(len(self._standing.history), self._standing.today)
        labels = [*(f"{on:%b %Y}" for on in months), "Now"]
        step = math.ceil(len(months) / _TICKS)
        return [(self._x(position), labels[position]) for position in range(len(months), -1, -step)]

    def _x(self, position: int) -> float:
        return round((position + 0.5) / (len(self._standing.history) + 1) * 100, 2)

    def _dot(self, position: int, point: Point | None) -> Dot | None:
        if point is None or point.probability is None or point.band is None:
            return None
        rows_down = point.band - self._bands[0] + _within(point, self._edges)
        return Dot(self._x(position), round(rows_down * self._height, 2), point)


def history_chart(standing: Standing, *, fewest_bands: int = 5) -> HistoryChart | None:
    bands = [point.band for point in (*standing.history, standing.current) if point and point.band]
    if not bands:
        return None
    low, high = min(bands), max(bands)
    while high - low + 1 < fewest_bands:
        low, high = max(low - 1, 1), min(high + 1, len(_edges()) - 1)
    return HistoryChart(standing, low, high)


@cache
def _edges() -> list[float]:
    return [max(band.minimum_score, _FLOOR) for band in scoring.load_levy_year().bands] + [1.0]


def _within(point: Point, edges: Sequence[float]) -> float:
    """How far through its band a score is, from 0 to 1."""
    assert point.band is not None
    bottom, top = edges[point.band - 1], edges[point.band]
    return math.log(min(max(point.probability or 0, bottom), top) / bottom) / math.log(top / bottom)


@dataclass(frozen=True, slots=True)
class Bar:
    """Drawn from a line down the middle: to the right for a positive value."""

    x: float
    width: float


def bars(values: Sequence[float]) -> list[Bar]:
    longest = max([1.0, *map(abs, values)])  # So that small differences look small.
    widths = [round(abs(value) / longest * 49, 2) for value in values]
    return [Bar(50 if value > 0 else 50 - width, width) for value, width in zip(values, widths, strict=True)]
