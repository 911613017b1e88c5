"""Reads the cells of a table of scores and outcomes."""

import re
from datetime import date
from decimal import Decimal

from schemes.intake.tables.cells import is_unknown, read_cell
from schemes.intake.tables.columns import Column, Kind
from schemes.intake.tables.numbers import DecimalCommaError, NumberStyle, read_amount
from schemes.intake.tables.sheets import CellError, quoted
from schemes.intake.tables.units import plain
from scoring.rules.score_models import SCORECARD_NAMES
from scoring.rules.variables import VARIABLES, Unit

_PROBABILITY = re.compile(r"\+?((?:[0-9]{1,30}[.,]?[0-9]*|[.,][0-9]+)(?:e[-+]?[0-9]{1,3})?) ?(%?)")
_YES_OR_NO = Column("insolvent", Kind.YES_NO, "")


def read_probability(cell: object, *, in_percent: bool) -> float | None:
    """Unlike an amount it has no thousands, so a comma marks decimals, and it is never too small to keep."""
    if is_unknown(cell):
        return None
    if match := _PROBABILITY.fullmatch(plain(str(cell))):
        value = float(Decimal(match[1].replace(",", ".")).scaleb(-2 if match[2] or in_percent else 0))
        if value <= 1:
            return value
    raise CellError(f"{quoted(cell)} is not a probability. Write it from 0 to 1, like 0.0125, or as 1.25%.")


def read_count(cell: object, style: NumberStyle) -> int:
    if is_unknown(cell):
        raise CellError("This is needed in every row. Write 0 if there were none.")
    value = _number(cell, style)
    if value < 0 or not value.is_integer():
        raise CellError(f"{quoted(cell)} is not a whole number of entities.")
    return int(value)


def read_insolvent(cell: object, count: int, style: NumberStyle) -> int:
    """Yes or no for one entity, and otherwise how many."""
    if count == 1 and not is_unknown(cell) and not re.search("[0-9-]", str(cell)):
        return int(bool(read_cell(_YES_OR_NO, cell, style, date.min)[0]))
    if (failed := read_count(cell, style)) > count:
        entities = (
            "one entity. A count column can say that it is more" if count == 1 else f"{count:,} entities"
        )
        raise CellError(f"{failed:,} cannot have failed, as the row stands for {entities}.")
    return failed


def read_scorecard(cell: object, style: NumberStyle) -> int | None:
    if is_unknown(cell):
        return None
    if (number := _number(cell, style)) not in SCORECARD_NAMES:
        raise CellError(f"{quoted(cell)} is not a scorecard. They run from 1 to {len(SCORECARD_NAMES)}.")
    return int(number)


def read_variable(variable: str, cell: object, style: NumberStyle) -> float | None:
    if is_unknown(cell):
        return None
    unit = VARIABLES[variable].unit
    if isinstance(cell, str) and cell.strip().endswith("%") and unit != Unit.POUNDS:
        return _number(cell.strip().removesuffix("%"), style) / (1 if unit == Unit.PERCENT else 100)
    return _number(cell, style)


def _number(cell: object, style: NumberStyle) -> float:
    try:
        return read_amount(cell, style)[0]
    except DecimalCommaError:
        if not style.may_be_continental:
            raise
        return read_amount(cell, NumberStyle(decimal_comma=True))[0]
