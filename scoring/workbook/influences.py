"""What raises and lowers the score: a chart and a table, measured from the portal's own yardstick."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from openpyxl.chart import BarChart, Reference
from openpyxl.chart.data_source import AxDataSource, NumData, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.series import SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.worksheet.worksheet import Worksheet

from scoring.explanation.typical_companies import yardstick
from scoring.rules.expressions import Constant, Expression, Input, apply, when
from scoring.rules.score_models import ScoreModel
from scoring.workbook.book import DECIMAL, Book, Scope
from scoring.workbook.formulas import words
from scoring.workbook.plan import Plan
from scoring.workbook.scorecard_lines import pick, points
from scoring.workbook.verdicts import FILED, side_by_side

_CHART_ROWS = 17
_MORE_OR_LESS = '#,##0%" more";0%" less";"No difference"'
_YARDSTICK = (
    "Each measure is set beside a typical company: our own middling example on the what-if scorecard. "
    "That example only explains the score, and plays no part in it."
)


class Influence(NamedTuple):
    """A measure's points less the yardstick's."""

    label: Expression
    filed: Expression
    edited: Expression


_ABSENT = Influence(Constant(None), Constant(None), Constant(None))


def write_influences(
    book: Book,
    front: Worksheet,
    top: int,
    working: Worksheet,
    plan: Plan,
    model: ScoreModel,
    filed: Scope,
    edited: Scope,
    *,
    is_red: bool,
) -> int:
    """The measures of whichever scorecard the what-if figures are on. Returns the front's next free row."""
    both, first, plotted_from = side_by_side(filed, edited), top + _CHART_ROWS + 1, working.max_row + 3
    book.headings(
        front, top, "FGHI", "Bars to the right raise the risk, and to the left lower it", "", "", ""
    )
    book.headings(
        front, first - 1, "FGHI", "Risk, against a typical company", "As filed", "What if", "Your changes"
    )
    heading = "For the chart: points above a typical company's"
    book.headings(working, plotted_from - 1, "ABCD", heading, "As filed", "What if", "")
    plotted = []
    for position, influence in enumerate(_influences(plan, model, both)):
        values = []
        for column, expression in zip("ABC", influence, strict=True):
            style = "Label" if column == "A" else "Figure"
            cell = book.put(working, f"{column}{plotted_from + position}", None, style, DECIMAL)
            values.append(book.calculate(cell, expression, both, unknown=""))
            both.add(column, cell, values[-1])
        plotted.append(values)
        row, before, after = first + position, Input("B"), Input("C")
        book.calculate(book.put(front, f"F{row}", None, "Label"), influence.label, both, unknown="")
        for column, difference in zip("GHI", (before, after, after - before), strict=True):
            cell = book.put(front, f"{column}{row}", None, "Figure", _MORE_OR_LESS)
            book.calculate(cell, _effect(difference), both, unknown="")
    end = first + len(plotted)
    book.put(front, f"F{end}:I{end + 2}", _YARDSTICK, "Paragraph")
    front.add_chart(_chart(working, plotted_from, plotted, "53636C" if is_red else "1D5C63"), f"F{top + 1}")
    return end + 3


def _influences(plan: Plan, model: ScoreModel, both: Scope) -> list[Influence]:
    cards = {number: _on_scorecard(model, number, both) for number in plan.scorecards}
    found = []
    for position in range(max(map(len, cards.values()))):
        held = [card[position] if position < len(card) else _ABSENT for card in cards.values()]
        options = (dict(zip(cards, part, strict=True)) for part in zip(*held, strict=True))
        label, before, after = (pick("scorecard", each) for each in options)
        # The measures explain neither a missing score nor an insolvent company's.
        before, after = (
            when(Input(score) < 1, each, None)
            for score, each in ((f"{FILED}score", before), ("score", after))
        )
        found.append(Influence(label, before, after))
    return found


def _on_scorecard(model: ScoreModel, number: int, both: Scope) -> list[Influence]:
    """What raises the risk most, as filed, comes first."""
    figures, found = yardstick(number), []
    for term in model.scorecards[number].terms:
        name, usual = points(number, term.variable), term.work_out(figures).contribution
        found.append(
            Influence(words(term.definition.label), Input(FILED + name) - usual, Input(name) - usual)
        )
    return sorted(found, key=lambda each: -(each.filed.evaluate(both.values) or 0))


def _effect(difference: Expression) -> Expression:
    """As a share of the risk, with the limits of `plain_words.effect`."""
    share = when(abs(difference) < 0.01, 0, apply("EXP", apply("MIN", difference, 10)) - 1)
    share = when(difference < -math.log(100), words("Over 99% less"), share)
    return when(difference > math.log(100), words("Over 100 times"), share)


def _chart(sheet: Worksheet, first: int, rows: Sequence[Sequence[object]], what_if_colour: str) -> BarChart:
    last = first + len(rows) - 1
    names, *columns = zip(*rows, strict=True)
    chart = BarChart(barDir="bar", gapWidth=60)
    chart.width, chart.height, chart.roundedCorners = 13, 8.7, False
    chart.add_data(Reference(sheet, 2, first, 3, last))
    # The points are stored with the chart too, since a preview does not read them from the cells.
    labels = StrData(pt=[StrVal(at, str(text or "")) for at, text in enumerate(names)])
    styles = (("As filed", "B8C4C8"), ("What if", what_if_colour))
    for series, column, (title, colour) in zip(chart.series, columns, styles, strict=True):
        series.tx, series.invertIfNegative = SeriesLabel(v=title), False
        series.cat = AxDataSource(strRef=StrRef(f"'{sheet.title}'!$A${first}:$A${last}", labels))
        series.val.numRef.numCache = NumData(pt=[NumVal(at, v=v or 0) for at, v in enumerate(column)])
        series.graphicalProperties = GraphicalProperties(solidFill=colour)
    # Points mean nothing to the reader, so the bars have no scale: the table gives their sizes.
    chart.x_axis.delete, chart.y_axis.delete, chart.y_axis.majorGridlines = False, True, None
    chart.x_axis.scaling.orientation, chart.x_axis.tickLblPos = "maxMin", "low"
    assert chart.legend is not None
    chart.legend.position = "b"
    return chart
