"""Made-up, middling companies, which give "raises" and "lowers" something to be measured from.

A bare contribution would mislead: even a weak parent's is negative, and even prompt payment of suppliers
has a positive one. The yardsticks are our own round numbers, and play no part in any score.
"""

from scoring.facts import CHANGE_FIGURES
from scoring.rules.scorecards import NO_MORTGAGE
from scoring.rules.variables import earlier

_TURNOVER = {1: 150e6, 2: 12e6, 3: 100e6, 4: 20e6, 5: 4e6, 6: 2e6, 7: 2e6, 8: 4e6}
_SHARES_OF_TURNOVER = {
    "turnover": 1,
    "pre_tax_profit": 0.04,
    "employee_remuneration": 0.24,
    "cash": 0.05,
    "debtors": 0.2,
    "current_assets": 0.45,
    "fixed_assets": 0.35,
    "total_assets": 0.8,
    "trade_creditors": 20 / 365,
    "current_liabilities": 0.25,
    "long_term_liabilities": 0.15,
    "shareholders_funds": 0.4,
    "net_worth": 0.4,
    "retained_earnings": 0.3,
    "capital_employed": 0.55,
}
_COST_PER_EMPLOYEE = 30_000
_GROWTH = 1.03


def yardstick(scorecard: int) -> dict[str, float]:
    figures = {name: share * _TURNOVER[scorecard] for name, share in _SHARES_OF_TURNOVER.items()}
    return figures | {
        **{earlier(name): figures[name] / _GROWTH for name in CHANGE_FIGURES},
        "employees": figures["employee_remuneration"] / _COST_PER_EMPLOYEE,
        "parent_score": 50,
        "parent_probability": 0.0013,
        NO_MORTGAGE: 1,
    }
