"""Says where a figure is not the one in the accounts, because they do not cover 52 weeks."""

from scoring.rules.variables import earlier
from scoring.rules.working import Score

SCALED = "scaled to a year"
#: The prepared figures that build up over a period.
_FLOWS = ("turnover", "pre_tax_profit", "employee_remuneration")


def is_scaled(name: str, weeks: int) -> bool:
    return weeks != 52 and name in _FLOWS


def scaled_in(score: Score) -> set[str]:
    """Those of its figures that are."""
    found = set(_FLOWS) if score.latest and score.latest.weeks != 52 else set()
    if score.earlier and score.earlier.weeks != 52:
        found |= set(map(earlier, _FLOWS))
    return found


def noted(amount: str, scaled: bool) -> str:
    return f"{amount} ({SCALED})" if scaled else amount
