"""The result at the top of the first sheet."""

from collections.abc import Iterable

from openpyxl.worksheet.worksheet import Worksheet

from scoring.rules.expressions import Constant, Expression, Input, when
from scoring.workbook import verdicts
from scoring.workbook.book import PERCENT, Book, Scope
from scoring.workbook.formulas import UNKNOWN, Call, words

NO_SCORE = "No score"
_SCORE, _IN_DOUBT = Input("score"), Input("in_doubt")
_ODDS = Call("ROUND(1/{0},1-INT(LOG10(1/{0})))", (_SCORE,), lambda score: float(f"{1 / score:.2g}"))
_ABOUT, _BAND = "That is about", "Levy band (1 is safest, 10 riskiest)"
_POUNDS = '"£"#,##0;-"£"#,##0'
#: A label, a value, its format, and what is shown where it is unknown.
_RESULTS: tuple[tuple[str, Expression, str, str], ...] = (
    (
        "Chance of insolvency within a year",
        when(_IN_DOUBT, words("In doubt"), _SCORE),
        f'[=0]0%;[<0.000001]"<0.0001%";{PERCENT}',
        NO_SCORE,
    ),
    (
        _ABOUT,
        when(_IN_DOUBT, None, when(_SCORE > 0.5, None, when(_SCORE > 1e-5, _ODDS, None))),
        '"1 in "#,##0',
        "-",
    ),
    (
        _BAND,
        when(
            _IN_DOUBT, Call('{}&", provisional"', (Input("band"),), "{}, provisional".format), Input("band")
        ),
        "0",
        "-",
    ),
    ("Scorecard", Input("scorecard"), "0", "-"),
    ("Net worth", Input("net_worth"), _POUNDS, UNKNOWN),
    ("Cash", Input("cash"), _POUNDS, UNKNOWN),
    ("Debts", Input("debts"), _POUNDS, UNKNOWN),
)
_KEY_ROWS = (0, 2)
ROWS = len(_RESULTS) + 1


def write_result(
    book: Book,
    sheet: Worksheet,
    top: int,
    working: Worksheet,
    filed: Scope,
    edited: Scope,
    *,
    doubt: str,
    is_red: bool,
) -> None:
    """Under a red event, long odds and the word "safest" would reassure, so they are left out."""
    book.headings(sheet, top, "ABC", "Result", "As filed", "What if")
    for position, (label, expression, number_format, unknown) in enumerate(_RESULTS):
        row, style = top + 1 + position, "Key figure" if position in _KEY_ROWS else "Figure"
        book.put(
            sheet, f"A{row}", "Levy band (10 is riskiest)" if is_red and label == _BAND else label, "Label"
        )
        shown = Constant(None) if is_red and label == _ABOUT else expression
        for column, scope in (("B", filed), ("C", edited)):
            cell = book.put(sheet, f"{column}{row}", None, style, number_format)
            book.calculate(cell, shown, scope, unknown=unknown)
    both, row = verdicts.side_by_side(filed, edited), working.max_row + 1
    book.put(working, f"A{row}", "Harm done by the changes", "Label")
    cell = book.put(working, f"C{row}:D{row}", None, "Label")
    both.add("harms", cell, book.calculate(cell, verdicts.harms(both), both))
    harmed = Input("harms")
    for at, style, expression in (
        (f"F{top}:I{top}", "Alarm" if is_red else "Band left", verdicts.verdict(harmed, doubt)),
        (f"F{top + 1}:I{top + 4}", "Caution", verdicts.harm_warning(harmed)),
        (f"F{top + 5}:I{top + 7}", "Caution", verdicts.scorecard_warning()),
    ):
        book.calculate(book.put(sheet, at, None, style), expression, both)


def write_cautions(book: Book, sheet: Worksheet, row: int, cautions: Iterable[str]) -> int:
    """Returns the next free row."""
    for text in cautions:
        book.put(sheet, f"A{row}:I{row}", text, "Caution")
        sheet.row_dimensions[row].height = 3 + 13 * (len(text) // 150 + 1)
        row += 1
    return row
