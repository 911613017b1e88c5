"""Finds the table in each of a file's sheets, and adds its rows to a batch."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from itertools import islice

from schemes.intake.batch import Batch, IntakeError, Place, Problem, refusal
from schemes.intake.tables.headings import is_known, read_heading
from schemes.intake.tables.layouts import Findings, Layout
from schemes.intake.tables.numbers import DecimalCommaError
from schemes.intake.tables.records import RecordReader
from schemes.intake.tables.sheets import Line, Sheet
from schemes.intake.tables.sideways import sideways_layout
from schemes.intake.tables.upright import upright_layout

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
    has_table = False
    for sheet in sheets:
        try:
            has_table |= _read_sheet(sheet, batch, today)
        except IntakeError as error:
            problems += error.problems
    if problems:
        raise IntakeError(problems)
    if not has_table:
        raise refusal(Place(name), _NO_TABLE)


def _read_sheet(sheet: Sheet, batch: Batch, today: date, *, decimal_comma: bool = False) -> bool:
    findings = Findings()
    head = list(islice(sheet.lines(), _SEARCHED_LINES))
    layout = _find_layout(sheet, head, findings)
    if layout is None:
        if head:
            batch.warnings.append(
                Problem(sheet.place, "This sheet has no table that we know, so it was left out.")
            )
        return False
    reader = RecordReader(layout, findings, today, separator=sheet.separator, decimal_comma=decimal_comma)
    try:
        rows = reader.read()
    except DecimalCommaError:
        batch.warnings.append(Problem(sheet.place, "Numbers were read with a decimal comma, as in 1.234,56."))
        return _read_sheet(sheet, batch, today, decimal_comma=True)
    if findings.problems:
        raise IntakeError(findings.problems)
    if not rows:
        findings.warnings.add(sheet.place, f"The {layout.table.name} table has headings but no rows.")
    for table_name, found in rows.items():
        batch.rows[table_name] += found
    batch.warnings += findings.warnings.warnings()
    return True


def _find_layout(sheet: Sheet, head: Sequence[Line], findings: Findings) -> Layout | None:
    across = [len({read_heading(cell).words for cell in cells if is_known(cell)}) for _, cells in head]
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
        return sideways_layout(sheet, side, findings)
    if most > 1 or (most == 1 and across[0] == 1 and not _is_cover(sheet, head)):
        return upright_layout(sheet, head, across.index(most), findings)
    return None


def _is_cover(sheet: Sheet, head: Sequence[Line]) -> bool:
    """Whether a workbook's sheet merely begins with a word such as "Date" or "Scheme"."""
    words = {read_heading(cell).words for cell in head[0][1]}
    return bool(sheet.place.sheet) and not words & {"reference", "companynumber"}
