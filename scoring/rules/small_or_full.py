"""Whether accounts that do not say so are small or full."""

from scoring.facts import AccountsType
from scoring.rules.expressions import Values

# The Companies Act's limits for a small company, from April 2025.
SMALL_TURNOVER = 15_000_000
SMALL_TOTAL_ASSETS = 7_500_000
SMALL_EMPLOYEES = 50


def likely_type(stated: Values, exchange_rate: float = 1) -> AccountsType:
    has_income = stated.get("turnover") is not None or stated.get("other_income") is not None
    is_full = has_income and stated.get("pre_tax_profit") is not None
    return AccountsType.FULL if is_full or is_too_large(stated, exchange_rate) else AccountsType.SMALL


def is_too_large(stated: Values, exchange_rate: float = 1) -> bool:
    """Assets alone do not settle it, since a small company may pass any one of the three limits."""
    assets = stated.get("total_assets")
    if assets is None:
        assets = (stated.get("fixed_assets") or 0) + (stated.get("current_assets") or 0)
    is_trading = stated.get("pre_tax_profit") is not None or (stated.get("employees") or 0) > SMALL_EMPLOYEES
    has_large_turnover = (stated.get("turnover") or 0) * exchange_rate > SMALL_TURNOVER
    return has_large_turnover or (assets * exchange_rate > SMALL_TOTAL_ASSETS and is_trading)
