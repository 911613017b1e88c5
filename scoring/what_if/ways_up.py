"""Which changes to a figure may be offered as a way to a stronger band. The limits are our own.

Scorecards have quirks that reward nil turnover, fewer staff or more debt. None strengthens a company.
"""

import math

from scoring.facts import LARGEST, MAY_BE_NEGATIVE
from scoring.rules.balance_checks import PARTS
from scoring.rules.prepared_figures import TOTAL_ASSETS
from scoring.what_if.edits import Lines

_INCOME = ("turnover", "other_income")
_ASSETS_AND_FUNDS = (
    "cash",
    "current_assets",
    "fixed_assets",
    "total_assets",
    "shareholders_funds",
    "retained_earnings",
    "capital_employed",
)
_DEBTS = ("trade_creditors", "current_liabilities", "long_term_liabilities")
#: A small figure may do more than double: it may gain this share of income, or of total assets.
_SHARE_OF_SIZE = 0.25


def ways_up(figure: str, stated: Lines) -> range:
    """Whole values, in rising order. Empty where neither more nor less is plainly better, as with staff."""
    value = stated.get(figure)
    if value is None or (value < 0 and figure not in MAY_BE_NEGATIVE):
        return range(0)
    if figure in _DEBTS:
        parts = sum(stated.get(name) or 0 for name in PARTS.get(figure, ()))
        return range(math.ceil(max(value / 2, parts)), math.ceil(value))
    if figure in _INCOME:
        most = 2 * value
    elif figure == "pre_tax_profit":
        incomes = [amount for name in _INCOME if (amount := stated.get(name)) is not None]
        most = _grown(value, sum(incomes), [sum(incomes) if incomes else None])
    elif figure in _ASSETS_AND_FUNDS:
        total = TOTAL_ASSETS.evaluate(stated)
        most = _grown(value, total or stated.get("current_assets") or 0, _wholes(figure, stated))
    else:
        return range(0)
    return range(math.floor(value) + 1, math.floor(min(most, LARGEST)) + 1)


def _grown(value: float, size: float, wholes: list[float | None]) -> float:
    most = max(value, 0) + max(value, size * _SHARE_OF_SIZE, 0)
    return min([most, *(each for each in wholes if each is not None)])


def _wholes(figure: str, stated: Lines) -> list[float | None]:
    """The figures that it cannot exceed. A total that is worked out grows with its parts."""
    if figure == "total_assets":
        return []
    if figure in ("current_assets", "fixed_assets"):
        return [stated.get("total_assets")]
    return [TOTAL_ASSETS.evaluate(stated), stated.get("current_assets") if figure == "cash" else None]
