"""The geometry of the validation charts, in percentages of the plot, so that text keeps its size."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from scoring.statistics.assessment import Assessment
from scoring.statistics.ranking import curve
from scoring.statistics.stability import Stability

Ticks = list[tuple[float, str]]


@dataclass(frozen=True, slots=True)
class Column:
    series: int
    x: float
    y: float
    width: float
    height: float


@dataclass(frozen=True, slots=True)
class Chart:
    description: str
    x_title: str
    y_title: str
    x_ticks: Ticks
    y_ticks: Ticks
    #: Each series' style and name.
    key: Sequence[tuple[str, str]] = ()
    #: Each line's style and points.
    lines: Sequence[tuple[str, str]] = ()
    columns: Sequence[Column] = ()


def gini_chart(assessment: Assessment) -> Chart:
    sample = assessment.sample
    lines = {
        "chance": [(0.0, 0.0), (1.0, 1.0)],
        "perfect": [(0.0, 0.0), (sample.insolvent / sample.count, 1.0), (1.0, 1.0)],
        "scores": curve(sample),
    }
    quarters = range(0, 101, 25)
    return Chart(
        "The Gini curve. The cumulative performance table has the same figures.",
        "Share of entities, riskiest first",
        "Share of insolvencies",
        x_ticks=[(each, f"{each}%") for each in quarters],
        y_ticks=[(100 - each, f"{each}%") for each in quarters],
        key=[("scores", "These scores"), ("perfect", "A perfect model"), ("chance", "Chance")],
        lines=[(style, _points(points)) for style, points in lines.items()],
    )


def lift_chart(assessment: Assessment) -> Chart:
    rates = {each.number: [each.observed_rate] for each in assessment.deciles}
    return _columns(rates, 10, "Decile, riskiest first", "Became insolvent", ())


def band_chart(assessment: Assessment) -> Chart:
    rates = {each.number: [each.predicted_rate, each.observed_rate] for each in assessment.bands}
    places = len(assessment.levy_year.bands)
    return _columns(rates, places, "Levy band, safest first", "Rate of insolvency", ("Predicted", "Observed"))


def stability_chart(result: Stability, bands: int, names: Sequence[str]) -> Chart:
    shares = {each.band: [each.share_before, each.share_after] for each in result.bands}
    return _columns(shares, bands, "Levy band, safest first", "Share of entities", names)


def _points(points: Sequence[tuple[float, float]]) -> str:
    """Without the points that lie along a level stretch, which in a large book is nearly all of them."""
    heights = [-1.0, *(y for _, y in points), -1.0]
    corners = (point for at, point in enumerate(points) if heights[at] != heights[at + 2])
    return " ".join(dict.fromkeys(f"{x * 100:.1f},{100 - y * 100:.1f}" for x, y in corners))


def _columns(
    values: Mapping[int, Sequence[float]], places: int, x_title: str, y_title: str, names: Sequence[str]
) -> Chart:
    tallest = max(value for each in values.values() for value in each) or 1
    power = 10.0 ** math.floor(math.log10(tallest / 5))
    step = next(power * multiple for multiple in (1, 2, 5, 10, 20) if power * multiple * 5 >= tallest)
    steps = math.ceil(round(tallest / step, 9))
    slot = 100 / places
    columns = []
    for place, group in values.items():
        width = slot * 0.76 / len(group)
        for index, value in enumerate(group):
            x, height = (place - 0.88) * slot + index * width, value / (steps * step) * 100
            sizes = (round(each, 2) for each in (x, 100 - height, width, height))
            columns.append(Column(index + 3 - len(group), *sizes))
    return Chart(
        f"A column chart. {y_title}, by {x_title.lower()}. The table with it has the same figures.",
        x_title,
        y_title,
        x_ticks=[(round((place + 0.5) * slot, 2), str(place + 1)) for place in range(places)],
        y_ticks=[(round(100 - at / steps * 100, 2), f"{at * step * 100:.3g}%") for at in range(steps + 1)],
        key=[(f"series-{number}", name) for number, name in enumerate(names, start=1)],
        columns=columns,
    )
