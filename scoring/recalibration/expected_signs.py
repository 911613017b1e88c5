"""Which way each variable should move the risk, if it is to make business sense."""

from collections.abc import Mapping

SAFER, EITHER, RISKIER = -1, 0, 1

#: What a higher value should mean. Growth is risky at both ends, and the published signs for debtors differ.
DIRECTIONS: Mapping[str, int] = {
    "capital_employed": SAFER,
    "cash": SAFER,
    "current_assets": SAFER,
    "current_liabilities": RISKIER,
    "debtors": EITHER,
    "net_worth": SAFER,
    "pre_tax_profit": SAFER,
    "retained_earnings": SAFER,
    "shareholders_funds": SAFER,
    "total_assets": SAFER,
    "total_liabilities": RISKIER,
    "average_remuneration": SAFER,
    "capital_per_employee": SAFER,
    "cash_by_liabilities": SAFER,
    "creditor_days": RISKIER,
    "equity_gearing": SAFER,
    "pre_tax_margin": SAFER,
    "return_on_capital": SAFER,
    "change_in_turnover": EITHER,
    "change_in_total_assets": EITHER,
    "change_in_fixed_assets": EITHER,
    "change_in_remuneration": EITHER,
    "mortgage_age": SAFER,
    "parent_score": SAFER,
    "parent_probability": RISKIER,
}
