"""The result at the top of the first sheet, and the chart beside the entries."""

from openpyxl.chart import BarChart, Reference
from openpyxl.chart.data_source import AxDataSource, NumData, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.series import SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.worksheet.worksheet import Worksheet

from scoring.expressions import Constant, Expression, Input, when
from scoring.models import ScoreModel
from scoring.workbook.book import PERCENT, Book, Scope
from scoring.workbook.formulas import Call, words
from scoring.workbook.plan import Plan
from scoring.workbook.scorecard_lines import pick, points

NO_SCORE = "No score"
_FILED = "filed."
_CHART_ROWS = 17
_SCORE, _BAND = Input("score"), Input("band")
_ODDS = Call("ROUND(1/{0},1-INT(LOG10(1/{0})))", (_SCORE,), lambda score: float(f"{1 / score:.2g}"))
_RESULTS = (
    ("score", "Chance of insolvency within a year", _SCORE, PERCENT),
    ("", "That is about", when(_SCORE > 0.5, None, when(_SCORE > 1e-9, _ODDS, None)), '"1 in "#,##0'),
    ("band", "Levy band (1 is safest, 10 riskiest)", _BAND, "0"),
    ("scorecard", "Scorecard", Input("scorecard"), "0"),
)


def side_by_side(filed: Scope, edited: Scope) -> Scope:
    return Scope(
        edited.cells | {_FILED + name: cell for name, cell in filed.cells.items()},
        edited.values | {_FILED + name: value for name, value in filed.values.items()},
    )


def write_result(book: Book, sheet: Worksheet, top: int, filed: Scope, edited: Scope) -> None:
    book.headings(sheet, top, "ABC", "Result", "As filed", "What if")
    for row, (name, label, expression, number_format) in enumerate(_RESULTS, start=top + 1):
        book.put(sheet, f"A{row}", label, "Label")
        for column, scope in (("B", filed), ("C", edited)):
            style = "Key figure" if name in ("score", "band") else "Figure"
            cell = book.put(sheet, f"{column}{row}", None, style, number_format)
            book.calculate(cell, expression, scope, unknown=NO_SCORE if name == "score" else "-")
        if name:
            book.name(name, cell)
    both = side_by_side(filed, edited)
    book.calculate(book.put(sheet, f"F{top}:I{top}", None, "Band left"), _verdict(), both)
    moved = words(
        "Warning: these figures move it to another scorecard, which weighs different measures. "
        "The what-if result uses that scorecard, so it can jump."
    )
    warning = when(Input("scorecard").equals(Input(f"{_FILED}scorecard")), words(""), moved)
    book.calculate(book.put(sheet, f"F{top + 1}:I{top + 3}", None, "Caution"), warning, both)


def _verdict() -> Expression:
    score, band = Input(f"{_FILED}score"), Input(f"{_FILED}band")
    cases = [
        (band < _BAND, "With your changes it moves to a riskier band."),
        (band > _BAND, "With your changes it moves to a safer band."),
        (score < _SCORE, "With your changes the risk is higher, in the same band."),
        (score > _SCORE, "With your changes the risk is lower, in the same band."),
        (_SCORE.equals(score), "The score is as filed. Change a yellow cell to move it."),
    ]
    verdict = words("There are not two scores to compare.")
    for condition, text in reversed(cases):
        verdict = when(condition, words(text), verdict)
    return verdict


def write_contributions(
    book: Book, sheet: Worksheet, top: int, plan: Plan, model: ScoreModel, filed: Scope, edited: Scope
) -> int:
    """The measures of whichever scorecard the what-if figures are on. Returns the next free row."""
    both, first = side_by_side(filed, edited), top + _CHART_ROWS + 1
    book.headings(sheet, top, "FGHI", "Points from each measure: further right is riskier", "", "", "")
    book.headings(sheet, first - 1, "FGHI", "Measure", "As filed", "What if", "Change")
    cards = {number: model.scorecards[number].terms for number in plan.scorecards}
    columns: dict[str, list[object]] = {"F": [], "G": [], "H": [], "I": []}
    for position in range(max(map(len, cards.values()))):
        held = {number: terms[position] for number, terms in cards.items() if position < len(terms)}
        absent: dict[int, Expression] = dict.fromkeys(cards, Constant(None))
        label, before, after = (
            pick("scorecard", absent | options)
            for options in (
                {number: words(term.definition.label) for number, term in held.items()},
                {number: Input(_FILED + points(number, term.variable)) for number, term in held.items()},
                {number: Input(points(number, term.variable)) for number, term in held.items()},
            )
        )
        for column, expression in zip(columns, (label, before, after, after - before), strict=True):
            number_format = "+0.000;-0.000;0" if column == "I" else "0.000"
            style = "Label" if column == "F" else "Figure"
            cell = book.put(sheet, f"{column}{first + position}", None, style, number_format)
            columns[column].append(book.calculate(cell, expression, both, unknown=""))
    sheet.add_chart(_chart(sheet, first, columns), f"F{top + 1}")
    return first + len(columns["F"])


def _chart(sheet: Worksheet, first: int, columns: dict[str, list[object]]) -> BarChart:
    last = first + len(columns["F"]) - 1
    chart = BarChart(barDir="bar", gapWidth=60)
    chart.width, chart.height, chart.roundedCorners = 12, 9, False
    chart.add_data(Reference(sheet, 7, first, 8, last))
    # The points are stored with the chart too, since a preview does not read them from the cells.
    labels = StrData(pt=[StrVal(at, str(text or "")) for at, text in enumerate(columns["F"])])
    series_styles = (("G", "As filed", "B8C4C8"), ("H", "What if", "1D5C63"))
    for series, (column, title, colour) in zip(chart.series, series_styles, strict=True):
        series.tx, series.invertIfNegative = SeriesLabel(v=title), False
        series.cat = AxDataSource(strRef=StrRef(f"'{sheet.title}'!$F${first}:$F${last}", labels))
        series.val.numRef.numCache = NumData(
            pt=[NumVal(at, v=v or 0) for at, v in enumerate(columns[column])]
        )
        series.graphicalProperties = GraphicalProperties(solidFill=colour)
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.x_axis.scaling.orientation, chart.x_axis.tickLblPos = "maxMin", "low"
    chart.y_axis.majorGridlines, chart.y_axis.number_format = None, "0.0"
    assert chart.legend is not None
    chart.legend.position = "b"
    return chart
