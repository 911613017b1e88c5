"""The layout of printed accounts: headings down the side and a record in each column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import islice, pairwise

from schemes.intake import limits
from schemes.intake.batch import Place, refusal
from schemes.intake.tables.blocks import company_blocks, label_and_value
from schemes.intake.tables.catalogue import TABLES
from schemes.intake.tables.columns import Kind
from schemes.intake.tables.figure_columns import OUTGOINGS
from schemes.intake.tables.headings import identify, is_known, match, read_heading
from schemes.intake.tables.layouts import (
    GIVEN_ONCE,
    Field,
    Findings,
    Layout,
    find_fields,
    report_given_once,
    title_units,
    unread_of,
)
from schemes.intake.tables.periods import Period, lacks_year, period_end, sole_year_end, split_period
from schemes.intake.tables.sheets import Line, Sheet, Unreadable, column_letter
from schemes.intake.tables.units import Units, read_units

_DATE_LIKE = re.compile(r"\d\d?\w*[-/. ]\w+[-/. ]\d\d+|[a-z]+ \d\d?\w*,? \d{4}|[a-z]{3,9}[- ]\d\d+", re.I)
_EXCEL_DAY = re.compile(r"[34][0-9]{4}")
_NOTES = re.compile(r"notes?|comments?|%|(% )?(change|variance|movement)( \(?[%£]\)?)?", re.IGNORECASE)
_DEDUCTED = re.compile(r"[£$€ ]*[-\u2212(].*[1-9]")


@dataclass(slots=True)
class _Block:
    """One company's lines, sorted by what they are. Each line begins with its label."""

    labelled: list[Line] = field(default_factory=list)
    #: The years or dates across the top.
    periods: Line | None = None
    titles: list[object] = field(default_factory=list)
    #: The cells of rows that give only units.
    units: list[object] = field(default_factory=list)
    #: The columns that refer to notes.
    notes: set[int] = field(default_factory=set)


def sideways_layouts(sheet: Sheet, side: int, findings: Findings, today: date) -> list[Layout]:
    """Reads the sheet whose headings are in the column at `side`."""
    lines = list(islice(sheet.lines(), limits.MOST_ROWS_DOWN_THE_SIDE + 1))
    if len(lines) > limits.MOST_ROWS_DOWN_THE_SIDE:
        message = f"With its headings down the side, a sheet can have at most {len(lines) - 1:,} rows."
        raise refusal(sheet.place, message)
    if any(len(cells) > limits.MOST_COLUMNS_ACROSS for _, cells in lines):
        message = (
            f"With its headings down the side, a sheet can be {limits.MOST_COLUMNS_ACROSS:,} columns wide."
        )
        raise refusal(sheet.place, message)
    blocks = [_sorted(sheet, each, side, findings, today) for each in company_blocks(lines, side)]
    for above, block in pairwise(blocks):
        if block.periods is None:  # It stands under the same column headings.
            block.periods, block.notes = above.periods, block.notes | above.notes
            block.units = block.units or above.units
            block.titles += blocks[0].titles
    units = [title_units([sheet.place.sheet, *each.titles, *each.units], sheet.place) for each in blocks]
    if any(each.exponent for each in units) and any(each.exponent is None for each in units):
        raise refusal(sheet.place, "Units are given for only some of the companies. Give them for each.")
    return [
        _layout(sheet, side, block, general, findings, today)
        for block, general in zip(blocks, units, strict=True)
    ]


def _sorted(sheet: Sheet, lines: list[Line], side: int, findings: Findings, today: date) -> _Block:
    if len(lines) > limits.MOST_COLUMNS:
        raise refusal(
            sheet.place, f"A table can have at most {limits.MOST_COLUMNS:,} headings down the side."
        )
    block = _Block()
    for number, cells in lines:
        label, *values = [cell.strip() if isinstance(cell, str) else cell for cell in cells[side:]] or [""]
        block.notes |= {index for index, cell in enumerate(values, 1) if _NOTES.fullmatch(str(cell))}
        filled = [cell for cell in values if cell != "" and not _NOTES.fullmatch(str(cell))]
        place, titles = replace(sheet.place, row=number), list(cells[:side])
        is_top = bool(filled) and _heads_periods(label, filled, today) and not _has_figures(block.labelled)
        # Under the years, a line such as "Gross profit, 2010, 1995" only looks like more of them.
        if is_top and block.periods and label and not (is_known(label) or sole_year_end([label])):
            is_top = not all(str(cell).isdecimal() for cell in filled)
        if is_top:
            titles.append(label)
            block.periods = number, ["period_end", *values]
            filled = [split[0] for cell in filled if (split := split_period(cell, today)) and split[0]]
        if is_top or _gives_units(label, filled):
            block.units += [label, *filled]
            _check_same_units(filled, place)
        elif is_known(label):
            block.labelled.append((number, [label, *values]))
        elif not filled and is_known((stated := label_and_value(label))[0]):
            block.labelled.append((number, list(stated)))
        elif not filled:
            titles.append(label)
        else:
            block.labelled.append((number, [label or "(no heading)", *values]))
        block.titles += titles
        findings.remark(place, titles)
    return block


def _gives_units(label: object, cells: Sequence[object]) -> bool:
    units = [read_units(str(cell)) for cell in cells]
    if read_heading(label).words == "currency":
        return bool(units) and all(each and each.exponent and each.currency == "GBP" for each in units)
    return bool(units) and all(units) and not is_known(label)


def _heads_periods(label: object, cells: Sequence[object], today: date) -> bool:
    """Whether these are the years or dates across the top, and not a row of the table such as Date filed."""
    splits = [split_period(cell, today) for cell in cells]
    if is_known(label):
        column = match(TABLES["accounts"], [read_heading(label)]).get(0)
        are_years = all(split and not split[0] and not split[1].end for split in splits)
        return are_years and column is not None and column.name == "period_end"
    if label == "" and all(_EXCEL_DAY.fullmatch(str(cell)) for cell in cells):
        return True
    return all(
        (split and (not split[0] or read_units(split[0]))) or _DATE_LIKE.fullmatch(str(cell))
        for cell, split in zip(cells, splits, strict=True)
    )


def _has_figures(lines: list[Line]) -> bool:
    headings = [read_heading(cells[0]) for _, cells in lines]
    return any(column.kind is Kind.MONEY for column in match(TABLES["accounts"], headings).values())


def _check_same_units(cells: Sequence[object], place: Place) -> None:
    if len({read_units(str(cell)) for cell in cells}) > 1:
        raise refusal(place, "The columns are in different units. Give them all in the same.")


def _layout(
    sheet: Sheet, side: int, block: _Block, general: Units, findings: Findings, today: date
) -> Layout:
    # A label with nothing beside it may be only a section's title, with the same words as its total below.
    lines = [line for line in block.labelled if any(cell != "" for cell in line[1][1:])] or block.labelled
    found = match(TABLES["accounts"], [read_heading(cells[0]) for _, cells in lines]).values()
    lacks_dates = "period_end" not in {column.name for column in found} and _has_figures(lines)
    if lacks_dates and block.periods:
        lines = [(block.periods[0], ["period_end"]), *lines]
    headings = [read_heading(cells[0]) for _, cells in lines]
    places = [replace(sheet.place, row=number) for number, _ in lines]
    table = identify(headings, sheet.place)
    fields = find_fields(table, headings, places, general, findings)
    read, unread = {each.index for each in fields}, unread_of(headings, places, fields)
    _check_left_out([line for at, line in enumerate(lines) if at not in read], general, sheet.place, findings)
    width = max(len(cells) for _, cells in lines)
    grid = [[*cells, *[""] * (width - len(cells))] for _, cells in lines]
    rows = {each.column.name: grid[each.index] for each in fields}
    shared = {name: row for name, row in rows.items() if name in GIVEN_ONCE and table.name == "accounts"}
    top = block.periods[1] if block.periods and "period_end" in rows else []
    own = [row for name, row in rows.items() if name not in shared and not (top and name == "period_end")]
    if table.name == "accounts" and not any(cell != "" for row in own for cell in row[1:]):
        own = [grid[each.index] for each in unread]  # So that its years are refused, and not passed over.
    used = [
        index
        for index in range(1, width)
        if index not in block.notes and any(row[index] != "" for row in own)
    ]
    # A year end may stand once beside its heading, clear of the figures.
    beside = rows["period_end"][1] if top and used and used[0] > 1 else ""
    year_end = beside or sole_year_end(block.titles)
    for columns in _companies(shared, used):
        for each in (each for each in fields if each.column.name in shared):
            since = 1 if columns[0] == used[0] else columns[0]
            if _spread(grid[each.index], columns, since) and len(columns) > 1:
                report_given_once(each.column.name, each.heading_place, findings)
        if top:
            _date(rows["period_end"], columns, top, year_end, today)
        if table.name == "accounts" and not rows.keys() & {"source", "filed_on"}:
            _refuse_repeats(rows["period_end"], columns, side)
    printed = {each.column.name: each for each in fields if headings[each.index].text != each.column.name}
    turned = {
        name
        for name, each in printed.items()
        if name in OUTGOINGS and _unbracket(grid[each.index], used, each, findings)
    }
    if pension := printed.get("pension_deficit"):
        is_deducted = bool(turned & {"current_liabilities", "long_term_liabilities"})
        _settle_pension(grid[pension.index], used, pension, findings, are_creditors_deducted=is_deducted)
    records = [
        (replace(sheet.place, column=column_letter(side + index)), [row[index] for row in grid])
        for index in used
    ]
    return Layout(table, fields, records, unread)


def _check_left_out(left_out: list[Line], general: Units, sheet: Place, findings: Findings) -> None:
    """A line that is left out, such as "Note, Figures are in thousands", must not take the units with it."""
    for number, (_, *cells) in left_out:
        place = replace(sheet, row=number)
        findings.remark(place, cells)
        if title_units(cells, place).exponent not in (None, general.exponent):
            raise refusal(place, "This row seems to give units. Put them in a title, or in the headings.")


def _companies(shared: dict[str, list[object]], used: list[int]) -> list[list[int]]:
    """The columns of each company, which begin wherever another number or name is given."""
    marks = [shared[name] for name in ("reference", "name") if name in shared]
    runs: list[list[int]] = []
    for index in used:
        if runs and all(row[index] in ("", row[runs[-1][0]]) for row in marks):
            runs[-1].append(index)
        else:
            runs.append([index])
    return runs


def _spread(row: list[object], columns: list[int], since: int) -> bool:
    """Gives each of a company's years any value that stands alone, over or before the first of them."""
    filled = [index for index in range(since, columns[-1] + 1) if row[index] != ""]
    if len(filled) != 1 or filled[0] > columns[0]:
        return False
    for index in columns:
        row[index] = row[filled[0]]
    return True


def _date(
    row: list[object], columns: list[int], top: Sequence[object], year_end: object, today: date
) -> None:
    """Completes the period ends from the years or dates across the top."""
    cells = {index: top[index] if index < len(top) else "" for index in columns}
    periods: dict[int, Period] = {
        i: split[1] for i, cell in cells.items() if (split := split_period(cell, today))
    }
    stated = [row[index] for index in columns if row[index] != ""]
    if len(stated) == len(columns) and not any(map(lacks_year, stated)):
        return
    # A day that is given once holds for every year.
    once = stated[0] if len(stated) == 1 else "" if stated else year_end
    latest = max((each.year for each in periods.values()), default=0)
    for index in columns:
        if index not in periods:
            row[index] = row[index] or cells[index]
        elif row[index] == "" or lacks_year(row[index]):
            row[index] = period_end(periods[index], row[index] or once, latest, today)


def _refuse_repeats(ends: list[object], columns: list[int], side: int) -> None:
    """Two columns for one year are a group and its parent, or two companies. Neither simply wins."""
    first: dict[object, int] = {}
    for index in columns:
        if (
            ends[index] != ""
            and not isinstance(ends[index], Unreadable)
            and (other := first.setdefault(ends[index], index)) != index
        ):
            ends[index] = Unreadable(
                f"This company also has column {column_letter(side + other)} for the same period. "
                "Give each company its own number, and keep only the group's figures or only its own."
            )


def _unbracket(row: list[object], used: list[int], field: Field, findings: Findings) -> bool:
    """Printed accounts show creditors and costs in brackets because they are deducted, not negative."""
    filled = [index for index in used if row[index] != ""]
    deducted = [index for index in filled if _DEDUCTED.match(str(row[index]))]
    if deducted and not any(re.search("[1-9]", str(row[index])) for index in filled if index not in deducted):
        for index in deducted:
            cell = row[index]
            row[index] = -cell if isinstance(cell, int | float) else re.sub(r"[-\u2212()]", "", str(cell))
        message = f"{field.column.name} is shown as a deduction in every year, so it was read as positive."
        findings.warnings.add(field.heading_place, message)
        return True
    return False


def _settle_pension(
    row: list[object], used: list[int], field: Field, findings: Findings, *, are_creditors_deducted: bool
) -> None:
    """Brackets mean a surplus in our tables, but a deficit where creditors are in brackets too."""
    if not any(_DEDUCTED.match(str(row[index])) for index in used):
        return
    advice = "Head it pension_deficit, with a deficit as positive and a surplus as negative."
    if not are_creditors_deducted:
        findings.warnings.add(
            field.heading_place, f"A negative amount was read as a surplus. If not: {advice}"
        )
    elif not _unbracket(row, used, field, findings):
        raise refusal(field.heading_place, f"We cannot tell which years had a deficit. {advice}")
