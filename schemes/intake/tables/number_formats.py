"""What a workbook cell's format adds to its number: a per cent sign, a currency or a multiple."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Self

from schemes.intake.tables.units import Units, currency_code, read_units

#: Padding, text in quotation marks, an escaped character, a currency with its locale, or another bracket.
_NOT_DIGITS = re.compile(r'[_*].|"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*]|\[[^]]*]|([£$€¥kK])')
_SYMBOL = re.compile(r"[$€¥]")


@dataclass(frozen=True, slots=True)
class NumberFormat:
    is_percent: bool
    #: The power of ten that it divides by for show, as `#,##0,` shows 12,400,000 as 12,400.
    shortened_by: int
    #: What it prints beside the number, as `0.0"m"` does. Pounds are left out: any sheet may default to them.
    label: Units


class Formatted(float):
    """A number whose format bears on what it means."""

    format: NumberFormat

    def __new__(cls, value: float, number_format: NumberFormat) -> Self:
        number = super().__new__(cls, value)
        number.format = number_format
        return number

    def __neg__(self) -> "Formatted":
        return Formatted(-float(self), self.format)


def with_format(value: float, code: str) -> object:
    found = _read_format(code)
    if "%" in code:
        # With every digit. A sign in quotation marks or after a backslash is a label, and scales nothing.
        return f"{Decimal(str(value)).scaleb(2 if found.is_percent else 0):f}%"
    is_plain = not (found.shortened_by or found.label.exponent or found.label.currency)
    return value if is_plain else Formatted(value, found)


@lru_cache(maxsize=1024)
def _read_format(code: str) -> NumberFormat:
    positive = code.partition(";")[0]
    digits = _NOT_DIGITS.sub("", positive)
    text = "".join(map("".join, _NOT_DIGITS.findall(positive)))
    symbol = _SYMBOL.search(text)
    label = read_units(text) or Units(currency=currency_code(symbol[0]) if symbol else "")
    commas = re.search(r"[0#?](,+)(?![,0#?])", digits)
    return NumberFormat(
        is_percent="%" in digits,
        shortened_by=3 * len(commas[1]) if commas else 0,
        label=Units(label.exponent, "" if label.currency == "GBP" else label.currency),
    )
