"""Finds an export in a sheet, and lays it out as our own table of accounts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import zip_longest

from schemes.intake import limits
from schemes.intake.batch import IntakeError, Place, refusal
from schemes.intake.tables.by_year import Records
from schemes.intake.tables.columns import Kind, squash
from schemes.intake.tables.exports.headings import LATEST, is_export, is_second_line, read_export_heading
from schemes.intake.tables.exports.lines import ACCOUNTS
from schemes.intake.tables.exports.records import ExportField, ExportRows, is_gap
from schemes.intake.tables.exports.years import ADD_DATES
from schemes.intake.tables.headings import read_heading
from schemes.intake.tables.layouts import GIVEN_ONCE, Field, Findings, Layout
from schemes.intake.tables.sheets import Line, Sheet, quoted
from schemes.intake.tables.units import Units
from schemes.intake.tables.upright import records_under

_SEARCHED_LINES = 20
_MOST_NAMED = 10
_IDS = ("reference", "bvd_id")
_OF_EVERY_YEAR = {*GIVEN_ONCE, "bvd_id", "consolidation", "source"}


def is_search_summary(sheet: Sheet, head: Sequence[Line]) -> bool:
    """The sheet that says how an export was made."""
    return squash(sheet.place.sheet) == "searchsummary" and not any(
        (column := read_export_heading(cell).column) and column.name == "reference" for cell in head[0][1]
    )


def export_layout(
    sheet: Sheet, head: Sequence[Line], findings: Findings, today: date, *, decimal_comma: bool
) -> Layout | None:
    """None unless the sheet, whose first lines are `head`, is an export. Raises IntakeError."""
    if not (found := _header(head)):
        return None
    number, last, header = found
    fields = _fields(header, replace(sheet.place, row=number), findings)
    currency = _currency(fields)
    # A company's further directors or owners each take a row, on which its own columns are empty.
    own = [each.index for each in fields if each.column.name in _IDS or each.column.kind is Kind.MONEY]
    lines = (
        (at, cells)
        for at, cells in sheet.lines()
        if at > last and not all(is_gap(cells[index]) for index in own if index < len(cells))
    )
    rows = records_under(sheet, lines, [header[0] or "Row", *header[1:]], Units(), findings)
    places = {each.column.name: each.heading_place for each in reversed(fields)}
    places.setdefault("reference", places.get("bvd_id", sheet.place))
    ours = [
        Field(index, places.get(column.name, sheet.place), column.name, column, Units(0), is_loss=False)
        for index, column in enumerate((*ACCOUNTS.columns, *ACCOUNTS.entity_columns))
    ]
    reader = ExportRows(fields, findings, today, sheet.separator, decimal_comma)
    return Layout(ACCOUNTS, ours, _records(reader, rows, ours, currency), ())


def _header(head: Sequence[Line]) -> tuple[int, int, list[str]] | None:
    """The first and last rows of the headings, and the headings."""
    for position, (number, cells) in enumerate(head[:_SEARCHED_LINES]):
        last, below = head[min(position + 1, len(head) - 1)]
        if not is_second_line(below[: limits.MOST_COLUMNS]):
            last, below = number, []
        header = [" ".join(f"{top} {low}".split()) for top, low in zip_longest(cells, below, fillvalue="")]
        if is_export(header[: limits.MOST_COLUMNS]):
            return number, last, header
    return None


def _fields(header: Sequence[str], row: Place, findings: Findings) -> list[ExportField]:
    if len(header) > limits.MOST_COLUMNS:
        raise refusal(row, f"A table can have at most {limits.MOST_COLUMNS:,} headings.")
    headings = [read_export_heading(text) for text in header]
    has_other_years = any(each.year for each in headings if each.column)
    fields, unknown = [], {}
    for index, (text, heading) in enumerate(zip(header, headings, strict=True)):
        place, column, year = replace(row, column=text[:60]), heading.column, heading.year
        if column is None:
            if read_heading(heading.label).is_loss:
                raise refusal(place, "We cannot be sure of this line's sign. Keep the export's own heading.")
            unknown[heading.label] = text
            continue
        if year is None and has_other_years and column.kind in (Kind.MONEY, Kind.NUMBER):
            raise refusal(place, f"{quoted(text)} does not say which year it is for, as other headings do.")
        if year is None and column.name not in _OF_EVERY_YEAR:
            year = LATEST
        units = heading.units if column.kind is Kind.MONEY else Units(heading.units.exponent)
        fields.append(ExportField(index, place, text, column, units, False, heading.rank, year))
    left_out = [quoted(text) for text in unknown.values() if text]
    named = ", ".join(left_out[:_MOST_NAMED])
    named += f" and {len(left_out) - _MOST_NAMED:,} more" if len(left_out) > _MOST_NAMED else ""
    names = {each.column.name for each in fields}
    if not any(each.column.kind is Kind.MONEY for each in fields):
        message = "The export has no amount of money that we know, such as Turnover or Total Assets."
        raise refusal(row, f"{message} Left out: {named}." if named else message)
    if names.isdisjoint(_IDS):
        raise refusal(row, "The export does not identify its companies. Add Registered number or BvD ID.")
    if "period_end" not in names:
        raise refusal(row, f"The export does not give the day on which any year ends. {ADD_DATES}")
    if named:
        findings.warnings.add(row, f"These lines of the export are not used, and were left out: {named}.")
    return fields


def _currency(fields: Sequence[ExportField]) -> str:
    money = [each for each in fields if each.column.kind is Kind.MONEY]
    for each in money:
        if each.units.currency in ("", "$"):
            message = "This heading does not name its currency, as in th GBP. Export in one currency."
            raise refusal(each.heading_place, message)
        if each.units.currency != money[0].units.currency:
            message = f"This is in another currency than {quoted(money[0].text)}. Export in one currency."
            raise refusal(each.heading_place, message)
    return money[0].units.currency


def _records(
    reader: ExportRows, rows: Records, ours: Sequence[Field], currency: str
) -> Iterator[tuple[Place, Sequence[object]]]:
    problems = reader.findings.problems
    for place, cells in rows:
        try:
            for values in reader.sets(place, cells):
                values["currency"] = currency
                yield place, [_cell(values.get(each.column.name)) for each in ours]
        except IntakeError as error:
            problems += error.problems
        if len(problems) >= limits.MOST_PROBLEMS:
            return


def _cell(value: object) -> object:
    return "" if value is None else value
