"""From accounts as stated to prepared figures: in pounds, for a 52-week year, with gaps filled by rule."""

from collections.abc import Iterable, Mapping
from functools import cache

from scoring.facts import FIGURES
from scoring.rules.expressions import Expression, Function, Input, Values, compiled, when

FIGURE_LABELS: Mapping[str, str] = {**FIGURES, "net_worth": "Net worth"}


def _pounds(name: str) -> Expression:
    return Input(name) * Input("exchange_rate")


def _annual(name: str) -> Expression:
    return when(Input("weeks").equals(52), _pounds(name), _pounds(name) * 52 / Input("weeks"))


# Worked out before conversion, so that figures which cancel give zero and not a rounding error.
FIXED_AND_CURRENT = Input("fixed_assets") + Input("current_assets")
TOTAL_ASSETS = Input("total_assets").otherwise(FIXED_AND_CURRENT)
ASSETS_LESS_CURRENT_DEBTS = TOTAL_ASSETS - Input("current_liabilities")
_net_worth = Input("shareholders_funds") - Input("intangible_assets").otherwise(0)
_taken_as_stated = (
    "cash",
    "debtors",
    "current_assets",
    "fixed_assets",
    "trade_creditors",
    "current_liabilities",
    "long_term_liabilities",
    "shareholders_funds",
    "retained_earnings",
)

_IN_EVERY_MODEL: Mapping[str, Expression] = {
    "turnover": when(
        Input("turnover").otherwise(0).equals(0),
        when(Input("other_income") > 0, _annual("other_income"), _annual("turnover")),
        _annual("turnover"),
    ),
    "pre_tax_profit": _annual("pre_tax_profit"),
    "employee_remuneration": _annual("employee_remuneration"),
    "employees": Input("employees"),
    **{name: _pounds(name) for name in _taken_as_stated},
    "total_assets": TOTAL_ASSETS * Input("exchange_rate"),
    "net_worth": _net_worth * Input("exchange_rate"),
}


@cache
def preparation(derives_capital: bool) -> Mapping[str, Expression]:
    """Each prepared figure, in terms of the stated ones, `weeks` and `exchange_rate` (Appendix Table 1)."""
    stated, derived = Input("capital_employed"), ASSETS_LESS_CURRENT_DEBTS
    capital = derived.otherwise(stated) if derives_capital else stated.otherwise(derived)
    in_pounds = capital.otherwise(Input("shareholders_funds")) * Input("exchange_rate")
    return {**_IN_EVERY_MODEL, "capital_employed": in_pounds}


@cache
def _functions(derives_capital: bool) -> list[tuple[str, Function]]:
    return [(name, compiled(expression)) for name, expression in preparation(derives_capital).items()]


def prepare(
    stated: Values, *, weeks: int, exchange_rate: float, derives_capital: bool = False
) -> dict[str, float]:
    """The prepared figures that are known."""
    values = {**stated, "weeks": weeks, "exchange_rate": exchange_rate}
    functions = _functions(derives_capital)
    return {name: value for name, function in functions if (value := function(values)) is not None}


def add_up(members: Iterable[Mapping[str, float]]) -> dict[str, float]:
    """Each figure summed over the members that state it (Appendix 3.4(1)(b)(ii))."""
    totals: dict[str, float] = {}
    for figures in members:
        for name, value in figures.items():
            totals[name] = totals.get(name, 0) + value
    return totals
