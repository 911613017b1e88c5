"""How dates, sums of money, counts and lists are written, and the notice that goes out with a score."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import lru_cache

#: A way to write a sum, such as `pounds` or `roughly`.
Money = Callable[[float], str]

NOTICE = (
    "This reproduces methods that the Pension Protection Fund published. It is not an official PPF score."
)
#: 2014 consultation 3.8.1.
LIMIT = (
    "The PPF built this score only to rank the employers that pay its levy, and warned against using it as a "
    "general measure of whether a company will fail. It nearly always shows less risk than a credit "
    "agency's score for the same company."
)


@lru_cache(maxsize=4096)
def day(value: date) -> str:
    return f"{value.day} {value:%B %Y}"


def number(value: float) -> str:
    """In full, and never in scientific notation."""
    return f"{Decimal(str(value)).normalize():,f}"


def pounds(value: float) -> str:
    return f"{'-' if round(value) < 0 else ''}£{abs(value):,.0f}"


def roughly(amount: float) -> str:
    """As people say it: £6.2m, £125m, £480,000 or -£1.3bn."""
    size = abs(amount)
    for unit, suffix in ((1_000_000_000, "bn"), (1_000_000, "m")):
        if size >= unit * 0.9995:
            units = size / unit
            return f"{'-' if amount < 0 else ''}£{round(units, 1 if units < 100 else 0):,g}{suffix}"
    return pounds(float(f"{amount:.3g}"))


def millions(value: float) -> str:
    return f"£{value / 1_000_000:g}m"


def counted(count: int, one: str, many: str = "") -> str:
    """`1 day` or `1,200 days`. Give `many` where adding an s will not do."""
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def some_of(names: list[str], most: int = 4) -> str:
    """`A, B, C, D and 7 more`."""
    rest = len(names) - most
    return listed([*names[:most], f"{rest:,} more"] if rest > 0 else names)


def listed(words: list[str], joint: str = "and") -> str:
    return f" {joint} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
