"""Turns a sketch of a business into five years of accounts that add up."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from random import Random
from typing import Any

from dateutil.relativedelta import relativedelta

YEARS = 5
MONTHS_TO_FILE = 7
#: What small accounts leave out.
_UNDISCLOSED = ("turnover", "pre_tax_profit", "employee_remuneration", "trade_creditors")


@dataclass(frozen=True, slots=True)
class Trading:
    """An ordinary year. Amounts other than turnover and pay are shares of turnover."""

    turnover: float
    growth: float = 0.04
    margin: float = 0.075
    cash: float = 0.09
    debtors: float = 0.15
    stock: float = 0.06
    fixed_assets: float = 0.4
    trade_creditors: float = 0.05
    other_creditors: float = 0.09
    borrowing: float = 0.12
    staff_costs: float = 0.27
    pay: float = 42_000
    #: How long ago the latest accounts were filed, in months.
    filed: int = 5
    #: How the last years differed from an ordinary one, oldest first.
    lately: Sequence[Mapping[str, Any]] = ()
    #: Further columns of the accounts table.
    columns: Mapping[str, Any] = field(default_factory=dict)


def months_ago(months: int, today: date, day: int = 12) -> date:
    return today + relativedelta(months=-months, day=day)


def accounts_of(reference: str, usual: Trading, today: date) -> Iterator[dict[str, Any]]:
    """Rows of the accounts table, oldest first."""
    chance = Random(reference)
    years = [usual] * (YEARS - len(usual.lately)) + [replace(usual, **each) for each in usual.lately]
    turnover = usual.turnover / (1 + usual.growth) ** YEARS
    equity = None
    for age, year in zip(reversed(range(YEARS)), years, strict=True):
        turnover *= 1 + year.growth + chance.uniform(-0.004, 0.004)
        figures = _figures(year, turnover, equity, chance)
        equity = figures["shareholders_funds"]
        filed = usual.filed + 12 * age
        row = {
            "reference": reference,
            "period_start": _year_end(filed + 12, today) + timedelta(days=1),
            "period_end": _year_end(filed, today),
            "filed_on": months_ago(filed, today, day=chance.randint(3, 26)),
            **figures,
            **usual.columns,
        }
        is_small = row.get("accounts_type") == "small"
        yield {name: value for name, value in row.items() if not (is_small and name in _UNDISCLOSED)}


def _year_end(filed: int, today: date) -> date:
    return months_ago(filed + MONTHS_TO_FILE, today, day=31)


def _figures(year: Trading, turnover: float, opening_equity: int | None, chance: Random) -> dict[str, int]:
    def amount(share: float) -> int:
        return round(turnover * share * chance.uniform(0.985, 1.015))

    profit, staff_costs = amount(year.margin), amount(year.staff_costs)
    cash, debtors, fixed_assets = amount(year.cash), amount(year.debtors), amount(year.fixed_assets)
    current_assets = cash + debtors + amount(year.stock)
    trade_creditors = amount(year.trade_creditors)
    current_liabilities = trade_creditors + amount(year.other_creditors)
    capital = fixed_assets + current_assets - current_liabilities
    equity = capital - amount(year.borrowing)
    paid_out = {}
    if opening_equity is not None:
        # Equity grows by no more than the profit after tax, and bears a loss in full. Loans fill the gap.
        most = opening_equity + min(profit, profit * 3 // 4)
        equity = min(equity, most)
        paid_out = {"dividends_paid": most - equity}
    share_capital = round(year.turnover / 100, -3)
    return {
        "turnover": round(turnover),
        "pre_tax_profit": profit,
        "employee_remuneration": staff_costs,
        "employees": round(staff_costs / year.pay),
        "cash": cash,
        "debtors": debtors,
        "current_assets": current_assets,
        "fixed_assets": fixed_assets,
        "intangible_assets": fixed_assets // 14,
        "total_assets": fixed_assets + current_assets,
        "trade_creditors": trade_creditors,
        "current_liabilities": current_liabilities,
        "long_term_liabilities": capital - equity,
        "shareholders_funds": equity,
        "retained_earnings": equity - int(share_capital),
        **paid_out,
    }
