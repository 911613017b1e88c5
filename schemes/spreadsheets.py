"""Writes plain tables as CSV or XLSX. A user's text stays text: a spreadsheet never runs it as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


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
        for position, (cell, heading) in enumerate(zip(titles, sheet.headings, strict=True), start=1):
            cell.font, cell.fill = Font(bold=True, color="FFFFFF"), PatternFill("solid", fgColor="12343B")
            page.column_dimensions[get_column_letter(position)].width = max(
                heading.width, len(heading.text) + 2
            )
        page.append(titles)
        for row in sheet.rows:
            cells = zip(row, sheet.headings, strict=True)
            page.append([_cell(page, value, heading.number_format) for value, heading in cells])
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def _inert(value: object) -> object:
    return f"'{value}" if isinstance(value, str) and re.match(r"\s*[-=+@]", value) else value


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
