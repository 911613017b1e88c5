"""What staff have corrected in a set of accounts, with each value as it was supplied."""

from datetime import date

from schemes.models import Accounts
from scoring.facts import FIGURES
from scoring.wording import day, number

_DETAILS = {
    "period_start": "Start of the period",
    "accounts_type": "Kind",
    "consolidated": "Group accounts",
    "currency": "Currency",
    "exchange_rate": "Exchange rate",
}


def supplied_figures(accounts: Accounts) -> dict[str, str]:
    return {name: _said(name, value) for name, value in accounts.corrected.items() if name in FIGURES}


def supplied_details(accounts: Accounts) -> list[tuple[str, str]]:
    """Each with its label."""
    corrected = accounts.corrected
    return [(label, _said(name, corrected[name])) for name, label in _DETAILS.items() if name in corrected]


def _said(name: str, value: str | float | None) -> str:
    if value is None:
        return "blank"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return day(date.fromisoformat(value)) if name == "period_start" else value
    return number(value)
