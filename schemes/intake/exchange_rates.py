"""The European Central Bank's reference rates, which a package carries, so that nothing is fetched."""

from collections.abc import Mapping
from datetime import date, timedelta
from functools import cache, lru_cache
from typing import Any

from currency_converter import CurrencyConverter, RateNotFoundError

from schemes.intake.facts import fact_from
from scoring.engine.cautions import DOUBTFUL_RATE, rate_beside_reference

#: The bank publishes none at weekends or on its holidays.
_DAYS_BACK = 7


@lru_cache(maxsize=4096)
def reference_rate(currency: str, on: date) -> float | None:
    """In pounds per unit, on the day or the last before it within a week."""
    if currency not in _converter().currencies:
        return None
    for days in range(_DAYS_BACK + 1):
        try:
            return float(_converter().convert(1, currency, "GBP", date=on - timedelta(days=days)))
        except RateNotFoundError:
            continue
    return None


def doubt_about_rate(values: Mapping[str, Any]) -> str | None:
    """For a row of accounts whose stated rate is far from the reference."""
    if values["currency"] == "GBP" or (stated := fact_from("accounts", values)).rate_error <= DOUBTFUL_RATE:
        return None
    return f"The exchange rate is {rate_beside_reference(stated)}. Leave it blank to use that one."


@cache
def _converter() -> Any:
    return CurrencyConverter()
