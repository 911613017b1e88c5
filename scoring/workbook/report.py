"""The result at the top of the first sheet."""

from openpyxl.worksheet.worksheet import Worksheet

from scoring.expressions import Expression, Input, when
from scoring.workbook.book import PERCENT, Book, Scope
from scoring.workbook.formulas import Call, words

NO_SCORE = "No score"
FILED = "filed."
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
        edited.cells | {FILED + name: cell for name, cell in filed.cells.items()},
        edited.values | {FILED + name: value for name, value in filed.values.items()},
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
    warning = when(Input("scorecard").equals(Input(f"{FILED}scorecard")), words(""), moved)
    book.calculate(book.put(sheet, f"F{top + 1}:I{top + 3}", None, "Caution"), warning, both)


def _verdict() -> Expression:
    score, band = Input(f"{FILED}score"), Input(f"{FILED}band")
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
