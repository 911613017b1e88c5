"""Reads headings such as "Turnover th GBP Year - 1", and tells an export by them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from schemes.intake.tables.columns import Column, Kind
from schemes.intake.tables.exports.lines import ACCOUNTS, lines_by_words
from schemes.intake.tables.headings import is_known, match, read_heading
from schemes.intake.tables.units import CURRENCY, Units, currency_code, plain

#: A year is the number in its heading, or is counted back from this: "Year - 1" is -1.
LATEST = 0

_EXPONENTS = {"th": 3, "m": 6, "mil": 6, "mn": 6, "b": 9, "bn": 9, "bil": 9}
_UNITS = rf"(?P<scale>{'|'.join(_EXPONENTS)})\.?(?: (?P<code>[a-z]{{3}}|[£$€]))?|(?P<whole>{CURRENCY})"
_YEAR = r"(?P<latest>last avail(?:\.|able)? ?(?:yr|year)\.?)"
_YEAR += r"|year(?: ?- ?| )(?P<back>[0-9]{1,2})"
_YEAR += r"|(?P<year>(?:19|20)[0-9]{2})"
_HEADING = re.compile(rf"(?P<label>.*?)(?:(?:^| )(?:{_UNITS}))?(?:(?:^| )(?:{_YEAR}))?")
#: What Orbis calls each company's own currency.
_LOCAL = "lcu"


@dataclass(frozen=True, slots=True)
class ExportHeading:
    label: str
    column: Column | None
    rank: int
    units: Units
    year: int | None
    #: Its units or year are written as only an export writes them.
    is_telling: bool


def read_export_heading(cell: object) -> ExportHeading:
    # A workbook may spell out the carriage return between a heading's two lines.
    text = plain(str(cell)[:200].replace("_x000D_", " ").replace("_", " "))
    found = _HEADING.fullmatch(text)
    if not found or read_heading(text).words in lines_by_words():
        return _heading(text, read_heading(text).units, None, is_telling=False)
    code = found["code"] or found["whole"] or ""
    exponent = _EXPONENTS.get(found["scale"], 0 if code else None)
    year = int(found["year"]) if found["year"] else -int(found["back"]) if found["back"] else None
    is_telling = bool(
        found["latest"] or (code and found["back"]) or (code and found["scale"] in ("th", "mil", "bil"))
    )
    units = Units(exponent, "" if code == _LOCAL else currency_code(code))
    if units == Units():
        units = read_heading(found["label"]).units
    return _heading(found["label"], units, LATEST if found["latest"] else year, is_telling=is_telling)


def _heading(label: str, units: Units, year: int | None, *, is_telling: bool) -> ExportHeading:
    heading = read_heading(label)
    column, rank = (None, 0) if heading.is_loss else lines_by_words().get(heading.words, (None, 0))
    return ExportHeading(label, column, rank, units, year, is_telling)


def is_export_heading(cell: object) -> bool:
    return read_export_heading(cell).column is not None


def is_export(header: Sequence[object]) -> bool:
    """Whether a row is an export's headings, and not those of an ordinary table with a few pasted in."""
    headings = [read_export_heading(cell) for cell in header]
    amounts = [each for each in headings if each.units.exponent is not None]
    if not amounts or sum(each.column is not None for each in headings) < 2:
        return False
    ours = match(ACCOUNTS, [read_heading(cell) for cell in header]).values()
    has_year_end = any(column.name == "period_end" for column in ours)
    if has_year_end and any(column.kind is Kind.MONEY for column in ours):
        return False
    has_their_date = any(
        each.column and each.column.name == "period_end" and not is_known(each.label) for each in headings
    )
    return any(each.is_telling or (has_their_date and not has_year_end and each.column) for each in amounts)


def is_second_line(cells: Sequence[object]) -> bool:
    """Whether a row holds nothing but the units and years of the headings above it."""
    filled = [read_export_heading(f"x {cell}") for cell in cells if str(cell).strip()]
    return all(each.label == "x" for each in filled) and any(each.units.currency for each in filled)
