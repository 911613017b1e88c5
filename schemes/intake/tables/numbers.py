"""Reads numbers as people write them."""

import re
from dataclasses import dataclass
from decimal import Decimal

from schemes.intake.tables.number_formats import Formatted
from schemes.intake.tables.sheets import CellError, quoted
from schemes.intake.tables.units import CURRENCY, currency_code, exponent_of, plain
from scoring.facts import LARGEST, SMALLEST

_NIL = re.compile(rf"(?:{CURRENCY})? ?(?:-+|nil|zero)")
_AMOUNT = re.compile(
    rf"(?P<lead>[-+( ]*)(?P<before>{CURRENCY})?(?P<inner>[-+( ]*)"
    r"(?P<digits>[0-9.,][0-9.,' ]*?)(?P<power>e[-+]?[0-9]{1,3})?(?P<close> ?\))?"
    rf" ?(?P<scale>k|thousand|m|mn|million|bn|billion)? ?(?P<after>{CURRENCY})?(?P<tail>[-) ]*)"
)
_WITH_POINT = re.compile(r"(?:[1-9][0-9]{0,2}(?:[, '][0-9]{3})+|[0-9]+)(?:\.[0-9]*)?|\.[0-9]+")
_WITH_COMMA = re.compile(r"(?:[1-9][0-9]{0,2}(?:[. '][0-9]{3})+|[0-9]+)(?:,[0-9]+)?")
_THREE_DECIMALS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
_SIGNS = {"": 1, "+": 1, "-": -1, "()": -1}


class DecimalCommaError(CellError):
    """A number that makes sense only with a decimal comma."""


@dataclass(frozen=True, slots=True)
class NumberStyle:
    decimal_comma: bool = False
    #: The file's separator is one used where a comma marks decimals, so 1.234 may be over a thousand.
    may_be_continental: bool = False
    #: The power of ten in the heading's units.
    exponent: int = 0


def read_amount(cell: object, style: NumberStyle) -> tuple[float, str]:
    """The number, and the currency if the cell names one."""
    if isinstance(cell, Formatted):
        return _as_shown(cell, style), cell.format.label.currency
    if isinstance(cell, int | float | Decimal) and not isinstance(cell, bool):
        return _scaled(Decimal(str(cell)), style.exponent, cell), ""
    text = plain(cell) if isinstance(cell, str) else ""
    if _NIL.fullmatch(text):
        return 0.0, ""
    if text.endswith("%"):
        raise CellError(f"{quoted(cell)} is a percentage. Give the amount itself.")
    match = _AMOUNT.fullmatch(text) if len(text) < 60 else None
    marks = (match[part] or "" for part in ("lead", "inner", "close", "tail")) if match else ()
    sign = "".join(marks).replace(" ", "")
    if not match or sign not in _SIGNS:
        raise CellError(f"{quoted(cell)} is not a number. Leave the cell blank if the value is unknown.")
    if match["scale"] and style.exponent:
        raise CellError(f"{quoted(cell)} gives units, and so does the heading. Keep one of them.")
    exponent = exponent_of(match["scale"]) if match["scale"] else style.exponent
    # Under £'000, 12.400 is as unclear as it is in pounds. Only 1.234m and 1.234% are plainly decimals.
    is_decimal = bool(match["scale"]) or exponent < 0
    digits = _digits(match["digits"].strip(), style, cell, is_decimal=is_decimal)
    number = Decimal(digits + (match["power"] or "")) * _SIGNS[sign]
    return _scaled(number, exponent, cell), currency_code(match["before"] or match["after"] or "")


def _as_shown(cell: Formatted, style: NumberStyle) -> float:
    """Units, in the heading or beside the number, apply to the digits that the spreadsheet shows."""
    label, shortened_by = cell.format.label.exponent, cell.format.shortened_by
    if label and {style.exponent, shortened_by} - {0, label}:
        raise CellError("The cell's format leaves its units unclear. Format it as a plain number.")
    exponent = label or style.exponent
    return _scaled(Decimal(str(cell)), exponent - shortened_by if exponent else 0, cell)


def _digits(written: str, style: NumberStyle, cell: object, *, is_decimal: bool) -> str:
    if style.decimal_comma:
        if not _WITH_COMMA.fullmatch(written):
            raise CellError(f"{quoted(cell)} does not have a decimal comma, as other numbers here do.")
        digits = re.sub(r"[. ']", "", written).replace(",", ".")
    elif _WITH_POINT.fullmatch(written):
        digits = re.sub(r"[, ']", "", written)
    else:
        error = DecimalCommaError if _WITH_COMMA.fullmatch(written) else CellError
        raise error(f"{quoted(cell)} has its commas or points out of place. Write it like 1,234,567.89.")
    if style.may_be_continental and not is_decimal and _THREE_DECIMALS.fullmatch(digits):
        raise CellError(
            f"{quoted(cell)} could mean {digits.replace('.', '')} or a little over {digits.split('.')[0]}. "
            f"Write it as {digits.replace('.', '')} or as {digits}0."
        )
    return digits


def _scaled(number: Decimal, exponent: int, cell: object) -> float:
    # Scaled as a decimal, so that 1.005 in £'000 is exactly 1,005.
    value = float(number.scaleb(exponent))
    if not abs(value) <= LARGEST:
        raise CellError(f"{quoted(cell)} is not a believable number.")
    # A formula that should come to nothing often leaves a speck such as 4e-13.
    return value if abs(value) >= SMALLEST else 0.0
