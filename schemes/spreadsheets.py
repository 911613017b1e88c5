"""Writes plain tables as CSV or XLSX. A user's text stays text: a spreadsheet never runs it as a formula."""

import csv
import io
import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_WRAPPED = Alignment(vertical="top", wrap_text=True)
#: How much wider capitals are than the digits in which a column's width is counted.
_CAPITALS = 1.3
#: In points. Excel allows no taller row.
_LINE_HEIGHT, _TALLEST_ROW = 15, 409


@dataclass(frozen=True, slots=True)
class Heading:
    text: str
    width: int = 14
    number_format: str | None = None


@dataclass(frozen=True, slots=True)
class Sheet:
    title: str
    headings: Sequence[Heading]
    rows: Iterable[Sequence[Any]]


def as_csv(headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(headings)
    writer.writerows(map(_inert, row) for row in rows)
    return text.getvalue()


def as_xlsx(*sheets: Sheet) -> bytes:
    workbook = Workbook(write_only=True)
    for sheet in sheets:
        page = workbook.create_sheet(sheet.title)
        page.freeze_panes = "A2"
        page.print_title_rows = "1:1"
        page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
        page.sheet_properties.pageSetUpPr.fitToPage = True
        titles = [_cell(page, heading.text, None) for heading in sheet.headings]
        widths = [max(heading.width, len(heading.text) + 2) for heading in sheet.headings]
        for position, (cell, width) in enumerate(zip(titles, widths, strict=True), start=1):
            cell.font, cell.fill = Font(bold=True, color="FFFFFF"), PatternFill("solid", fgColor="12343B")
            page.column_dimensions[get_column_letter(position)].width = width
        page.append(titles)
        for number, row in enumerate(sheet.rows, start=2):
            values = zip(row, sheet.headings, strict=True)
            cells = [_cell(page, value, heading.number_format) for value, heading in values]
            if (lines := max(map(_lines, row, widths), default=1)) > 1:
                # LibreOffice does not make these rows grow to fit.
                page.row_dimensions[number].height = min(lines * _LINE_HEIGHT, _TALLEST_ROW)
                cells = _wrapped(page, cells)
            page.append(cells)
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def _inert(value: object) -> object:
    return f"'{value}" if isinstance(value, str) and re.match(r"\s*[-=+@]", value) else value


def _lines(value: object, width: int) -> int:
    if not isinstance(value, str):
        return 1
    room = int(width / _CAPITALS) if value.isupper() else width
    if len(value) <= room and "\n" not in value:
        return 1
    return sum(len(textwrap.wrap(line, room)) or 1 for line in value.split("\n"))


def _wrapped(page: Any, row: Sequence[Any]) -> list[Any]:
    """The whole row, so that its short cells stand level with the first line of its long one."""
    cells = [each if isinstance(each, Cell) else WriteOnlyCell(page, each) for each in row]
    for cell in cells:
        cell.alignment = _WRAPPED
    return cells


def _cell(page: Any, value: Any, number_format: str | None) -> Any:
    if isinstance(value, str):
        cell = WriteOnlyCell(page, ILLEGAL_CHARACTERS_RE.sub("", value))
        cell.data_type = "s"  # openpyxl takes any text that begins with "=" for a formula.
        return cell
    if value is None or not (number_format or isinstance(value, date)):
        return value
    cell = WriteOnlyCell(page, value)
    cell.number_format = number_format or "d mmm yyyy"
    return cell
