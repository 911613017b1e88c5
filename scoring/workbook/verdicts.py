"""What the first sheet says of the reader's changes, in formulas that set them beside the filed figures."""

from collections.abc import Iterable, Iterator

from scoring.facts import FIGURES
from scoring.rules.expressions import Constant, Expression, Input, apply, when
from scoring.workbook.book import Scope
from scoring.workbook.formulas import Call, words
from scoring.workbook.plan import NO_CHARGE, entered

FILED = "filed."
_SCORE, _BAND = Input("score"), Input("band")
_FALLS = {"net_worth": "Net worth", "cash": "Cash", "turnover": "Turnover", "pre_tax_profit": "Profit"}
#: An empty cell for one of these is worked out, and hides nothing.
_WORKED_OUT = ("total_assets", "capital_employed")


def side_by_side(filed: Scope, edited: Scope) -> Scope:
    """The word for no charge is not a date, so here it is unknown, as it is to a formula."""
    values = edited.values | {FILED + name: value for name, value in filed.values.items()}
    return Scope(
        edited.cells | {FILED + name: cell for name, cell in filed.cells.items()},
        {name: None if value == NO_CHARGE else value for name, value in values.items()},
    )


def harms(both: Scope) -> Expression:
    """A sentence for each, as `scoring.what_if.harms` finds them, or no text at all."""
    return _joined(when(condition, words(f"{text} "), words("")) for condition, text in _harms(both))


def _harms(both: Scope) -> Iterator[tuple[Expression, str]]:
    def falls(name: str) -> Expression:
        return apply("ROUND", Input(FILED + name) - Input(name), 0) > 0

    if entered("cash") not in both.cells:
        return
    yield from ((falls(name), f"{label} falls.") for name, label in _FALLS.items())
    yield apply("ROUND", Input("debts") - Input(f"{FILED}debts"), 0) > 0, "Debts rise."
    yield when(falls("net_worth"), 0, falls("assets_less_debts")), "Assets less debts fall."
    if (charge := entered("charge_date")) in both.cells:
        yield Input(charge) > Input(FILED + charge).otherwise(0), "A lender ranks ahead of the scheme."
    stated = (entered(name) for name in FIGURES if name not in _WORKED_OUT)
    known = tuple(Input(name) for name in stated if both.values[FILED + name] is not None)
    if known:
        yield count(*known) < len(known), "A figure is left empty, which can hide bad news."


def harm_warning(harmed: Expression) -> Expression:
    """`harmed` holds the text of `harms`."""
    ending = when(
        Input(f"{FILED}band") < _BAND,
        words(""),
        words("Take no comfort from the score: it does not measure what would be left for the scheme."),
    )
    return when(_has_text(harmed), _joined([words("Warning: "), harmed, ending]), words(""))


def scorecard_warning() -> Expression:
    moved = words(
        "Warning: these figures move it to another scorecard, which weighs different measures. "
        "The what-if result uses that scorecard, so it can jump."
    )
    return when(Input("scorecard").equals(Input(f"{FILED}scorecard")), words(""), moved)


def verdict(harmed: Expression, doubt: str) -> Expression:
    """Any `doubt` is said in place of whatever would reassure."""
    score, band = Input(f"{FILED}score"), Input(f"{FILED}band")
    cases = [
        (band < _BAND, "With your changes it moves to a riskier band."),
        (_has_text(harmed), "Your changes do harm that the band does not show."),
        (score < _SCORE, "With your changes the risk is higher, in the same band."),
        (Constant(int(bool(doubt))), doubt),
        (band > _BAND, "With your changes it moves to a safer band."),
        (score > _SCORE, "With your changes the risk is lower, in the same band."),
        (_SCORE.equals(score), "The score is as filed. Change a yellow cell to move it."),
    ]
    found = words("There are not two scores to compare.")
    for condition, text in reversed(cases):
        found = when(condition, words(text), found) if text else found
    return found


def count(*cells: Input) -> Expression:
    """How many hold a number."""
    template = f"COUNT({','.join('{}' for _ in cells)})"
    return Call(template, cells, lambda *values: sum(value is not None for value in values))


def _has_text(text: Expression) -> Expression:
    return Call("(LEN({})>0)", (text,), bool)


def _joined(texts: Iterable[Expression]) -> Expression:
    parts = tuple(texts) or (words(""),)
    return Call("&".join("{}" for _ in parts), parts, lambda *values: "".join(values))
