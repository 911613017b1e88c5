"""Finds the table in each of a file's sheets, and adds its rows to a batch."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from itertools import islice

from schemes.intake import limits
from schemes.intake.batch import Batch, IntakeError, Place, Problem, refusal
from schemes.intake.tables.by_year import without_period
from schemes.intake.tables.columns import Kind
from schemes.intake.tables.exports.layout import export_layout, is_search_summary
from schemes.intake.tables.headings import is_known, read_heading
from schemes.intake.tables.layouts import Findings, Layout
from schemes.intake.tables.numbers import DecimalCommaError
from schemes.intake.tables.records import RecordReader
from schemes.intake.tables.remarks import check_remarks
from schemes.intake.tables.sheets import GUIDE_TITLE, Line, Sheet
from schemes.intake.tables.sideways import sideways_layouts
from schemes.intake.tables.upright import upright_layouts

#: How far down the headings are looked for, and how far in where they run down the side.
_SEARCHED_LINES = 100
_SEARCHED_COLUMNS = 4
_NO_TABLE = (
    "No table was found. A table needs a row of headings, such as reference, period_end and turnover, "
    "or Company number, Year end and Revenue."
)


def read_sheets(name: str, sheets: Iterable[Sheet], batch: Batch, today: date) -> None:
    """Adds one file's rows and warnings to the batch. Raises IntakeError."""
    problems: list[Problem] = []
    counts = []
    for sheet in sheets:
        try:
            if (count := _read_sheet(sheet, batch, today)) is not None:
                counts.append(count)
        except IntakeError as error:
            problems += error.problems
    if problems:
        raise IntakeError(problems)
    if not counts:
        raise refusal(Place(name), _NO_TABLE)
    if not any(counts):  # An empty sheet beside full ones is only an unused part of a template.
        batch.warnings.append(Problem(Place(name), "The file has headings but no rows."))


def _read_sheet(sheet: Sheet, batch: Batch, today: date, *, decimal_comma: bool = False) -> int | None:
    """How many rows it has, or None if it has no table."""
    findings = Findings()
    findings.remark(sheet.place, [sheet.place.sheet])
    head = list(islice(sheet.lines(), _SEARCHED_LINES))
    if not head or head[0][1][0] == GUIDE_TITLE or is_search_summary(sheet, head):
        return None
    export = export_layout(sheet, head, findings, today, decimal_comma=decimal_comma)
    layouts = [export] if export else _find_layouts(sheet, head, findings, today)
    if not layouts:
        batch.warnings.append(
            Problem(sheet.place, "This sheet has no table that we know, so it was left out.")
        )
        return None
    try:
        read = [
            RecordReader(
                layout, findings, today, separator=sheet.separator, decimal_comma=decimal_comma
            ).read()
            for layout in layouts
        ]
    except DecimalCommaError:
        batch.warnings.append(Problem(sheet.place, "Numbers were read with a decimal comma, as in 1.234,56."))
        return _read_sheet(sheet, batch, today, decimal_comma=True)
    if findings.remarks and not findings.problems:
        money = [each for layout in layouts for each in layout.fields if each.column.kind is Kind.MONEY]
        records = (
            row for layout, rows in zip(layouts, read, strict=True) for row in rows.get(layout.table.name, ())
        )
        check_remarks(money, {row.values.get("currency", "GBP") for row in records}, findings)
    if findings.problems:
        raise IntakeError(dict.fromkeys(findings.problems))  # Layouts can share a cell.
    for rows in read:
        for table_name, found in rows.items():
            batch.rows[table_name] += found
    batch.warnings += findings.warnings.warnings()
    return sum(len(found) for rows in read for found in rows.values())


def _find_layouts(sheet: Sheet, head: Sequence[Line], findings: Findings, today: date) -> list[Layout]:
    across = [_headings_in(cells, today) for _, cells in head]
    labels = {
        (side, read_heading(cell).words)
        for _, cells in head
        for side, cell in enumerate(cells[:_SEARCHED_COLUMNS])
        if is_known(cell) and any(value != "" for value in cells[side + 1 :])
    }
    ((side, down),) = Counter(side for side, _ in sorted(labels)).most_common(1) or [(0, 0)]
    most = max(across, default=0)
    # A column of data may hold a few heading words, as `figure` does, but then the top row holds more.
    if down > max(most, 1):
        return sideways_layouts(sheet, side, findings, today)
    if most > 1 or (most == 1 and across[0] == 1 and not _is_cover(sheet, head)):
        return upright_layouts(sheet, head, across.index(most), findings, today)
    return []


def _headings_in(cells: Sequence[object], today: date) -> int:
    cells = cells[: limits.MOST_COLUMNS]
    known = {read_heading(cell).words for cell in cells if is_known(cell)}
    return len(known | {found[0].words for cell in cells if (found := without_period(cell, today))})


def _is_cover(sheet: Sheet, head: Sequence[Line]) -> bool:
    """Whether a workbook's sheet merely begins with a word such as "Date" or "Scheme"."""
    words = {read_heading(cell).words for cell in head[0][1]}
    return bool(sheet.place.sheet) and not words & {"reference", "companynumber"}
