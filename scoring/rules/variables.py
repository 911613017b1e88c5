"""The variables that scorecards are built from (Appendix Table 1), and their transformations (3.2)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum

from scoring.rules.expressions import Expression, Input, apply, when
from scoring.rules.prepared_figures import FIGURE_LABELS


class Unit(StrEnum):
    POUNDS = "pounds"
    THOUSANDS = "thousands of pounds"
    MILLIONS = "millions of pounds"
    PERCENT = "percent"
    RATIO = "ratio"
    GROWTH = "growth ratio"
    DAYS = "days"
    YEARS = "years"
    SCORE = "1-100 score"
    PROBABILITY = "probability"


POUNDS_PER_UNIT = {Unit.POUNDS: 1, Unit.THOUSANDS: 1_000, Unit.MILLIONS: 1_000_000}


@dataclass(frozen=True, slots=True)
class Variable:
    label: str
    meaning: str
    unit: Unit
    expression: Expression

    @property
    def inputs(self) -> tuple[str, ...]:
        """The figures that it is worked out from."""
        return tuple(name for name in dict.fromkeys(self.expression.names()) if not name.endswith(_RESTATED))


_RESTATED = "_restated_by"


def earlier(figure: str) -> str:
    """The name of a figure from the N-3 accounts."""
    return f"{figure}_n3"


def restated_by(figure: str) -> str:
    """The name of Appendix 3.10's C for a figure."""
    return figure + _RESTATED


def _figure(name: str, meaning: str) -> Variable:
    return Variable(FIGURE_LABELS[name], meaning, Unit.POUNDS, Input(name))


def _change(name: str, unit: Unit) -> Variable:
    before, adjustment = Input(earlier(name)), Input(restated_by(name)).otherwise(0)
    ratio = (Input(name) - before + adjustment) / abs(before - adjustment)
    label = FIGURE_LABELS[name].lower()
    meaning = f"Growth or fall in {label} over three years."
    return Variable(f"Change in {label}", meaning, unit, ratio * 100 if unit == Unit.PERCENT else ratio)


def _unless_negative(value: Expression) -> Expression:
    return when(value < 0, None, value)


_profit, _capital, _turnover = Input("pre_tax_profit"), Input("capital_employed"), Input("turnover")
_PARENT = "How strong the company at the top of the group is."

VARIABLES: Mapping[str, Variable] = {
    "capital_employed": _figure("capital_employed", "Total assets, less the debts due within a year."),
    "cash": _figure("cash", "Money in the bank and in hand."),
    "current_assets": _figure("current_assets", "Cash, and what should turn into cash within a year."),
    "current_liabilities": _figure("current_liabilities", "Debts due within a year."),
    "debtors": _figure("debtors", "Money owed to it."),
    "net_worth": _figure("net_worth", "Shareholders' funds, less intangible assets such as goodwill."),
    "pre_tax_profit": _figure("pre_tax_profit", "The year's profit or surplus, before tax."),
    "retained_earnings": _figure("retained_earnings", "Past profits kept in the business."),
    "shareholders_funds": _figure("shareholders_funds", "What it owns, less what it owes."),
    "total_assets": _figure("total_assets", "Everything that it owns."),
    "total_liabilities": Variable(
        "Total liabilities",
        "Debts due within a year and later.",
        Unit.POUNDS,
        Input("current_liabilities") + Input("long_term_liabilities").otherwise(0),
    ),
    "average_remuneration": Variable(
        "Staff cost per employee",
        "Pay, social security and pension costs, per employee.",
        Unit.POUNDS,
        Input("employee_remuneration") / Input("employees"),
    ),
    "capital_per_employee": Variable(
        "Capital employed per employee",
        "The long-term money in the business, per employee.",
        Unit.POUNDS,
        _capital / Input("employees"),
    ),
    "cash_by_liabilities": Variable(
        "Cash cover",
        "Cash divided by the debts due within a year.",
        Unit.RATIO,
        _unless_negative(Input("cash")) / _unless_negative(Input("current_liabilities")),
    ),
    "creditor_days": Variable(
        "Creditor days",
        "What it owes its suppliers, counted in days of turnover.",
        Unit.DAYS,
        _unless_negative(Input("trade_creditors") / _turnover * 365),
    ),
    "equity_gearing": Variable(
        "Equity gearing",
        "Its own funds, as a share of its total assets.",
        Unit.PERCENT,
        Input("shareholders_funds") / Input("total_assets") * 100,
    ),
    "pre_tax_margin": Variable(
        "Profit margin", "Profit before tax, as a share of turnover.", Unit.PERCENT, _profit / _turnover * 100
    ),
    "return_on_capital": Variable(
        "Return on capital",
        "Profit before tax, as a share of capital employed.",
        Unit.PERCENT,
        _profit / when(_profit < 0, abs(_capital), _capital) * 100,  # Appendix 3.11
    ),
    "change_in_turnover": _change("turnover", Unit.GROWTH),
    "change_in_total_assets": _change("total_assets", Unit.GROWTH),
    "change_in_fixed_assets": _change("fixed_assets", Unit.PERCENT),
    "change_in_remuneration": _change("employee_remuneration", Unit.PERCENT),
    "mortgage_age": Variable(
        "Mortgage age", "Time since it last gave a lender security.", Unit.YEARS, Input("mortgage_age")
    ),
    "parent_score": Variable("Parent strength", _PARENT, Unit.SCORE, Input("parent_score")),
    "parent_probability": Variable("Parent's risk", _PARENT, Unit.PROBABILITY, Input("parent_probability")),
}
#: Parent strength in its two forms. Each is the name of a variable, and of the figure that it reads.
PARENT_STRENGTH = frozenset({"parent_score", "parent_probability"})


def _signed_log(value: Expression) -> Expression:
    size = abs(value)
    return apply("SIGN", value) * apply("LOG10", when(size >= 10_000, size + 1, 10_000))


TRANSFORMS: Mapping[str, Callable[[Expression], Expression]] = {
    "signed_log": _signed_log,  # Appendix 3.2(2)(a) and (c) to (f)
    "unsigned_log": lambda value: _signed_log(_unless_negative(value)),  # and (g)
    "log": lambda value: apply("LOG10", value),
    "log_one_plus": lambda value: apply("LOG10", value + 1),
}
