"""How the levy page writes its figures. Unknown is never shown as nil."""

from collections.abc import Callable

from scoring.rules.rounding import half_up
from scoring.wording import roughly

UNKNOWN = "Unknown"


def money(value: float | None) -> str:
    """With pence only where there are some."""
    if value is None:
        return UNKNOWN
    return f"{'-' if value < 0 else ''}£{half_up(abs(value), 2):,.2f}".removesuffix(".00")


def about(value: float | None) -> str:
    """For prose. The lines of an invoice stay exact."""
    return UNKNOWN if value is None else roughly(value)


def rate(value: float | None) -> str:
    """To the six decimals that the rules round to, so that a line can be checked by hand."""
    if value is None:
        return UNKNOWN
    return f"{value * 100:.4f}".removesuffix("0").removesuffix("0") + "%"


def signed(value: float, shown: Callable[[float], str] = money) -> str:
    return f"{shown(abs(value))} {'more' if value > 0 else 'less'}" if value else "No change"


def signed_about(value: float) -> str:
    return signed(value, about)


def year_name(label: str) -> str:
    return label.replace("-", "/")
