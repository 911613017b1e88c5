"""The layout of printed accounts: headings down the side and a record in each column."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from schemes.intake import limits
from schemes.intake.batch import Place, refusal
from schemes.intake.tables.catalogue import TABLES
from schemes.intake.tables.columns import Kind
from schemes.intake.tables.figure_columns import OUTGOINGS
from schemes.intake.tables.headings import identify, is_known, match, read_heading
from schemes.intake.tables.layouts import Field, Findings, Layout, find_fields, title_units
from schemes.intake.tables.sheets import Line, Sheet, column_letter
from schemes.intake.tables.units import read_units

_YEAR_OR_DATE = re.compile(r"(fy ?)?(19|20)\d\d(/\d\d)?|\d{4}-\d\d-\d\d.*|\d\d?\w*[-/. ]\w+[-/. ]\d\d+", re.I)
_NOTES = re.compile(r"notes?|comments?", re.IGNORECASE)
_DEDUCTED = re.compile(r"[£$€ ]*[-\u2212(].*[1-9]")
#: Stated once, these hold for every year.
_SHARED = ("reference", "currency")


def sideways_layout(sheet: Sheet, side: int, findings: Findings) -> Layout:
    """Reads the sheet whose headings are in the column at `side`."""
    lines = list(islice(sheet.lines(), limits.MOST_COLUMNS + 1))
    if len(lines) > limits.MOST_COLUMNS:
        raise refusal(
            sheet.place, f"A table can have at most {limits.MOST_COLUMNS:,} headings down the side."
        )
    titles: list[object] = [sheet.place.sheet]
    labelled: list[Line] = []
    unlabelled: list[Line] = []
    notes: set[int] = set()
    for number, cells in lines:
        label, *values = [cell.strip() if isinstance(cell, str) else cell for cell in cells[side:]] or [""]
        notes |= {index for index, cell in enumerate(values, 1) if _NOTES.fullmatch(str(cell))}
        filled = [cell for cell in values if cell != "" and not _NOTES.fullmatch(str(cell))]
        titles += cells[:side]
        if is_known(label):
            labelled.append((number, [label, *values]))
        elif not filled and is_known((stated := str(label).partition(":"))[0]):
            labelled.append((number, [stated[0], stated[2].strip()]))
        elif all(read_units(str(cell)) for cell in filled):
            titles += [label, *filled]
            _check_same_units(filled, replace(sheet.place, row=number))
        elif all(_YEAR_OR_DATE.fullmatch(str(cell)) for cell in filled) and not _has_figures(labelled):
            titles.append(label)
            unlabelled.append((number, ["period_end", *values]))
        else:
            labelled.append((number, [label or "(no heading)", *values]))
    return _layout(sheet, side, _with_dates(labelled, unlabelled), titles, notes, findings)


def _has_figures(lines: list[Line]) -> bool:
    headings = [read_heading(cells[0]) for _, cells in lines]
    return any(column.kind is Kind.MONEY for column in match(TABLES["accounts"], headings).values())


def _check_same_units(cells: Sequence[object], place: Place) -> None:
    if len({read_units(str(cell)) for cell in cells}) > 1:
        raise refusal(place, "The columns are in different units. Give them all in the same.")


def _with_dates(labelled: list[Line], unlabelled: list[Line]) -> list[Line]:
    """Dates across the top are the period ends, unless a row is labelled as those."""
    found = match(TABLES["accounts"], [read_heading(cells[0]) for _, cells in labelled]).values()
    lacks_dates = "period_end" not in {column.name for column in found} and _has_figures(labelled)
    return [*unlabelled[-1:], *labelled] if lacks_dates else labelled


def _layout(
    sheet: Sheet, side: int, lines: list[Line], titles: list[object], notes: set[int], findings: Findings
) -> Layout:
    # A label with nothing beside it may be only a section's title, with the same words as its total below.
    lines = [line for line in lines if any(cell != "" for cell in line[1][1:])] or lines
    headings = [read_heading(cells[0]) for _, cells in lines]
    places = [replace(sheet.place, row=number) for number, _ in lines]
    table = identify(headings, sheet.place)
    fields = find_fields(table, headings, places, title_units(titles, sheet.place), findings)
    width = max(len(cells) for _, cells in lines)
    grid = [[*cells, *[""] * (width - len(cells))] for _, cells in lines]
    is_accounts = table.name == "accounts"
    shared = [
        field
        for field in fields
        if is_accounts and (field.column.name in _SHARED or field.column in table.entity_columns)
    ]
    own = [grid[field.index] for field in fields if field not in shared]
    used = [index for index in range(1, width) if index not in notes and any(row[index] != "" for row in own)]
    for field in shared:
        _spread(grid[field.index], used)
    for field in fields:
        if field.column.name in OUTGOINGS and headings[field.index].text != field.column.name:
            _unbracket(grid[field.index], used, field, findings)
    records = [
        (replace(sheet.place, column=column_letter(side + index)), [row[index] for row in grid])
        for index in used
    ]
    return Layout(table, fields, records)


def _spread(row: list[object], used: list[int]) -> None:
    """Gives every year the value that stands alone next to its heading."""
    filled = [index for index in range(1, len(row)) if row[index] != ""]
    if len(filled) == 1 and used and filled[0] <= used[0]:
        row[1:] = [row[filled[0]]] * (len(row) - 1)


def _unbracket(row: list[object], used: list[int], field: Field, findings: Findings) -> None:
    """Printed accounts show creditors and costs in brackets because they are deducted, not negative."""
    filled = [index for index in used if row[index] != ""]
    deducted = [index for index in filled if _DEDUCTED.match(str(row[index]))]
    if deducted and not any(re.search("[1-9]", str(row[index])) for index in filled if index not in deducted):
        for index in deducted:
            cell = row[index]
            row[index] = -cell if isinstance(cell, int | float) else re.sub(r"[-\u2212()]", "", str(cell))
        message = f"{field.column.name} is shown as a deduction in every year, so it was read as positive."
        findings.warnings.add(field.heading_place, message)
