"""Turns one cell into the value that its column holds."""

import re
from datetime import date
from functools import cache
from unicodedata import normalize

from schemes.intake.references import normalise_reference, normalise_scheme_id
from schemes.intake.tables import codes
from schemes.intake.tables.columns import Column, Kind, squash
from schemes.intake.tables.dates import read_date
from schemes.intake.tables.numbers import NumberStyle, read_amount
from schemes.intake.tables.outside_scores import read_score
from schemes.intake.tables.sheets import CellError, Unreadable, quoted
from schemes.intake.tables.units import plain

LONGEST_TEXT = 255
LARGEST_WHOLE_NUMBER = 1_000_000_000

_AMOUNTS = (Kind.MONEY, Kind.NUMBER, Kind.WHOLE_NUMBER)
_UNKNOWN = {"", "n/a", "n.a.", "n.a", "na", "#n/a", "null", "none", "unknown", "not known", "not available"}
_UNKNOWN |= {"not applicable", "not stated", "not disclosed", "tbc", "?"}
_YES = {"yes", "y", "true", "t", "1", "x", "✓", "✔"}
_NO = {"no", "n", "false", "f", "0"}
_SPACED_COMPANY_NUMBER = re.compile(r"(?:SC|NI|OC|SO|NC)\s[0-9]{6}|[0-9]{4}\s[0-9]{4}", re.IGNORECASE)
_CODES = {
    Kind.COUNTRY: codes.read_country,
    Kind.CURRENCY: codes.read_currency,
    Kind.SIC_CODE: codes.read_sic_code,
    Kind.GRADE: codes.read_grade,
    Kind.LEVY_YEAR: codes.read_levy_year,
}


def read_cell(column: Column, cell: object, style: NumberStyle, today: date) -> tuple[object, str]:
    """The value, and the currency if the cell names one. Raises CellError."""
    if isinstance(cell, Unreadable):
        raise CellError(cell.cause)
    if is_blank(column, cell):
        return column.default, ""
    if column.kind in _AMOUNTS:
        return _amount(column, cell, style)
    if column.kind is Kind.RATE:
        # No currency is worth a thousand pounds, so here a comma can only mark decimals.
        return read_amount(cell.replace(",", ".") if isinstance(cell, str) else cell, NumberStyle())[0], ""
    if column.kind is Kind.DATE:
        return read_date(cell, today), ""
    if isinstance(cell, date):
        raise CellError("The cell holds a date, which does not belong here. Format the column as text.")
    if column.kind is Kind.OUTSIDE_SCORE:
        return read_score(cell, style), ""
    whole = int(cell) if isinstance(cell, float) and cell.is_integer() else cell
    # A Mac may store an accent apart from its letter, which would make one id into two.
    return _word(column, normalize("NFC", str(whole).strip())), ""


def is_unknown(cell: object) -> bool:
    """Whether a cell in a column of amounts says nothing."""
    return isinstance(cell, str) and plain(cell) in _UNKNOWN


def is_blank(column: Column, cell: object) -> bool:
    if not isinstance(cell, str):
        return cell is None
    text = plain(cell)
    if not text.strip("-"):
        return not text or column.kind not in _AMOUNTS or column.name == "scorecard"
    if column.kind is Kind.TEXT:
        return text == "n/a"
    if column.kind is Kind.COUNTRY and text == "na":  # Namibia
        return False
    if column.name == "satisfied_on" and text in ("outstanding", "not satisfied", "no"):
        return True
    if column.name in ("parent", "owner"):  # A single letter may be an id.
        return text in _UNKNOWN or text in ("no", "false", "0")
    return text in _UNKNOWN or (text in _NO and column.name in ("disregard", "insolvent_on"))


def _amount(column: Column, cell: object, style: NumberStyle) -> tuple[float, str]:
    value, currency = read_amount(cell, style)
    if currency and column.kind is not Kind.MONEY:
        raise CellError(f"{quoted(cell)} is an amount of money, but this column holds a count.")
    if value < 0 and not column.may_be_negative:
        raise CellError(f"{quoted(cell)} is negative, which {column.name} cannot be.")
    if column.kind is not Kind.WHOLE_NUMBER:
        return value, currency
    if not value.is_integer() or value > LARGEST_WHOLE_NUMBER:
        raise CellError(f"{quoted(cell)} is not a believable whole number.")
    return int(value), ""


def _word(column: Column, text: str) -> object:
    if column.kind in (Kind.REFERENCE, Kind.SCHEME):
        return _identifier(column, text)
    if len(text) > LONGEST_TEXT:
        raise CellError(f"This can have at most {LONGEST_TEXT} characters, and it has {len(text):,}.")
    if column.kind is Kind.YES_NO:
        word = text.lower().removesuffix(".0")
        if word not in _YES and word not in _NO:
            raise CellError(f"{quoted(text)} is not yes or no.")
        return word in _YES
    if column.kind is Kind.CHOICE:
        if choice := _spellings(column).get(squash(text)):
            return choice
        raise CellError(f"{quoted(text)} is not one of: {', '.join(column.choices)}.")
    if column.kind in _CODES:
        return _CODES[column.kind](text)
    text = " ".join(text.split())
    if re.search(r"[\x00-\x1f\x7f\ud800-\udfff]", text):
        raise CellError(f"{quoted(text)} has a control character. Type it again.")
    return text


def _identifier(column: Column, text: str) -> str:
    text = text.strip("\ufeff\u200b")
    # People keep leading zeros with ="0123" or '0123, and other programs add .0 or commas to a number.
    if kept := re.fullmatch(r"=\"(.*)\"|'([0-9]+)|([0-9]+)\.00?", text):
        text = kept[kept.lastindex or 0]
    if re.fullmatch(r"[0-9]{1,3}(?:,[0-9]{3})+", text):
        text = text.replace(",", "")
    if column.kind is Kind.REFERENCE and _SPACED_COMPANY_NUMBER.fullmatch(text):
        text = "".join(text.split())
    if re.fullmatch(r"[0-9](\.[0-9]+)?[eE]\+[0-9]+", text):
        raise CellError(f"{quoted(text)} is an id that a spreadsheet has rounded. Format the column as text.")
    try:
        return normalise_reference(text) if column.kind is Kind.REFERENCE else normalise_scheme_id(text)
    except ValueError as error:
        raise CellError(str(error)) from None


@cache
def _spellings(column: Column) -> dict[str, str]:
    return {squash(word): value for value, others in column.choices.items() for word in (value, *others)}
