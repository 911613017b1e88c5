"""Fills the form in from a PDF's figures, so that each box matches what is printed."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from scoring.facts import FIGURES
from scoring.rules.balance_checks import OTHER_CLAIMS
from scoring.rules.prepared_figures import ASSETS_LESS_CURRENT_DEBTS

#: A note may be in other units than the statements, so these alone decide.
_OF_THE_SHEET = (
    "fixed_assets",
    "current_assets",
    "cash",
    "debtors",
    "current_liabilities",
    "long_term_liabilities",
    "shareholders_funds",
)
_FEWEST = 3


def units_of(values: Mapping[str, Any]) -> int:
    """The power of ten that the balance sheet was printed in. Millions often have one decimal place."""
    years = (values, values.get("comparatives") or {})
    amounts = [year[name] for year in years for name in _OF_THE_SHEET if year.get(name)]
    for units, step in ((6, 100_000), (3, 1000)):
        if len(amounts) >= _FEWEST and all(each % step == 0 for each in amounts):
            return units
    return 0


def boxes(year: Mapping[str, Any], units: int, *, is_proved: bool) -> dict[str, Any]:
    """One year's values. `is_proved` says that the printed sums hold."""
    figures = {name: year.get(name) for name in FIGURES}
    figures[OTHER_CLAIMS] = _other_claims(figures, 10**units) if is_proved else None
    shown = {
        name: f"{Decimal(str(value)).scaleb(0 if name == 'employees' else -units).normalize():,f}"
        for name, value in figures.items()
        if value is not None
    }
    return {**year, **shown}


def _other_claims(figures: Mapping[str, float | None], unit: float) -> float | None:
    """Provisions are not kept, so the form's own check needs what the proved totals leave for them."""
    employed = ASSETS_LESS_CURRENT_DEBTS.evaluate(figures)
    later, funds = figures["long_term_liabilities"], figures["shareholders_funds"]
    if employed is None or later is None or funds is None:
        return None
    gap = employed - later - funds
    rest = gap - (figures["pension_deficit"] or 0)
    if min(abs(gap), abs(rest)) <= 2 * unit:
        return None
    return round(rest if rest > 0 else gap, 2)
