"""The geometry of the charts. Widths are percentages, so that text keeps its size on a phone."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import scoring
from portal.pages.standings import Point, Standing
from schemes.month_ends import last_month_ends
from scoring.plain_words import percent, risk_level

#: Where the open-ended first band is drawn as beginning.
_FLOOR = 0.000_001


@dataclass(frozen=True, slots=True)
class Dot:
    x: float
    y: float
    point: Point


@dataclass(frozen=True, slots=True)
class Stripe:
    band: int
    level: str
    begins_at: str
    top: float
    height: float

    @property
    def middle(self) -> float:
        return self.top + self.height / 2

    @property
    def bottom(self) -> float:
        return self.top + self.height


@dataclass(frozen=True, slots=True)
class HistoryChart:
    """Risk rises up the chart. Every band has the same height, and is logarithmic within itself."""

    stripes: list[Stripe]
    dots: list[Dot]
    lines: list[tuple[Dot, Dot]]
    ticks: list[tuple[float, str]]


def history_chart(standing: Standing, *, fewest_bands: int = 5) -> HistoryChart | None:
    points = [*standing.history, standing.current]
    bands = [point.band for point in points if point and point.band]
    if not bands:
        return None
    edges = [max(band.minimum_score, _FLOOR) for band in scoring.load_levy_year().bands] + [1.0]
    low, high = min(bands), max(bands)
    while high - low + 1 < fewest_bands:
        low, high = max(low - 1, 1), min(high + 1, len(edges) - 1)
    height = 100 / (high - low + 1)

    def x(position: int) -> float:
        return round((position + 0.5) / len(points) * 100, 2)

    def dot(position: int, point: Point | None) -> Dot | None:
        if point is None or point.probability is None or point.band is None:
            return None
        return Dot(x(position), round((high - point.band + 1 - _within(point, edges)) * height, 2), point)

    dots = [dot(position, point) for position, point in enumerate(points)]
    labels = [f"{on:%b}" for on in last_month_ends(len(standing.history), standing.today)] + ["Now"]
    return HistoryChart(
        stripes=[
            Stripe(band, risk_level(band), percent(edges[band - 1] if band > 1 else 0), row * height, height)
            for row, band in enumerate(range(high, low - 1, -1))
        ],
        dots=[each for each in dots if each],
        lines=[(start, end) for start, end in pairwise(dots) if start and end],
        ticks=[(x(position), label) for position, label in enumerate(labels)],
    )


def _within(point: Point, edges: Sequence[float]) -> float:
    """How far up its band a score is, from 0 to 1."""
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
