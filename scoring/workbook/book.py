"""An openpyxl workbook that carries each formula's value, and keeps users' text as text."""

import io
import re
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any
from xml.sax.saxutils import escape

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Protection, Side
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from scoring.rules.expressions import Expression
from scoring.workbook.formulas import UNKNOWN, formula

WHOLE, DECIMAL, PERCENT, DAY = "#,##0", "#,##0.0000", "0.0000%", "d mmm yyyy"
_FORMULA_CELL = re.compile(rb'<c r="([A-Z]+\d+)"([^>]*)>(<f>[^<]*</f>)<v\s*(?:/>|></v>)')


def serial(day: date) -> int:
    """A date as a spreadsheet counts it."""
    return (day - date(1899, 12, 30)).days


def _styles() -> list[NamedStyle]:
    def font(size: int = 10, color: str = "1B2A32", bold: bool = False) -> Font:
        return Font(name="Arial", size=size, color=color, bold=bold)

    left, right = Alignment("left", "center"), Alignment("right", "center")
    wrapped = Alignment("left", "top", wrap_text=True)
    rule, box = Border(bottom=Side("thin", color="DDE2E3")), Side("thin", color="B96A00")
    dark, pale = PatternFill("solid", fgColor="12343B"), PatternFill("solid", fgColor="FFF7DB")
    return [
        NamedStyle("Page title", font(16, bold=True), alignment=left),
        NamedStyle("Band left", font(color="FFFFFF", bold=True), dark, alignment=left),
        NamedStyle(
            "Alarm", font(color="FFFFFF", bold=True), PatternFill("solid", fgColor="9C2A22"), alignment=left
        ),
        NamedStyle("Band right", font(color="FFFFFF", bold=True), dark, alignment=right),
        NamedStyle("Label", font(), border=rule, alignment=left),
        NamedStyle("Figure", font(), border=rule, alignment=right),
        NamedStyle("Key figure", font(11, bold=True), border=rule, alignment=right),
        NamedStyle("Aside", font(9, "53636C"), alignment=Alignment("left", "center", indent=1)),
        NamedStyle("Paragraph", font(), alignment=wrapped),
        NamedStyle("Caution", font(color="9C2A22", bold=True), alignment=wrapped),
        NamedStyle(
            "Entry",
            font(color="0B3D91"),
            pale,
            Border(box, box, box, box),
            right,
            protection=Protection(locked=False),
        ),
    ]


@dataclass(slots=True)
class Scope:
    """Cells and their values, under the names that expressions know them by."""

    cells: dict[str, Cell] = field(default_factory=dict)
    values: dict[str, Any] = field(default_factory=dict)

    def add(self, name: str, cell: Cell, value: Any) -> None:
        self.cells[name], self.values[name] = cell, value


class Book:
    def __init__(self, title: str) -> None:
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.worksheets[0])
        self.workbook.properties.title = ILLEGAL_CHARACTERS_RE.sub("", title)
        self.workbook.properties.creator = "Pension Score Portal"
        for style in _styles():
            self.workbook.add_named_style(style)
        self._results: dict[str, dict[bytes, Any]] = {}

    def sheet(self, title: str, *widths: float, pages: int = 0) -> Worksheet:
        """Locked without a password, and printed one page wide. `pages` limits how many tall."""
        sheet: Worksheet = self.workbook.create_sheet(title)
        for position, width in enumerate(widths, start=1):
            sheet.column_dimensions[get_column_letter(position)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.paperSize, sheet.page_setup.orientation = 9, "landscape"
        sheet.page_setup.fitToHeight = pages
        margins = sheet.page_margins
        margins.left = margins.right = margins.top = margins.bottom = 0.5
        sheet.protection.sheet = True
        sheet.protection.formatColumns = sheet.protection.formatRows = False
        self._results[title] = {}
        return sheet

    def put(self, sheet: Worksheet, at: str, value: Any, style: str, number_format: str = "") -> Cell:
        """`at` can be a range, which is merged."""
        cell: Cell = sheet[at.partition(":")[0]]
        cell.value = ILLEGAL_CHARACTERS_RE.sub("", value) if isinstance(value, str) else value
        if isinstance(value, str):
            cell.data_type = "s"  # openpyxl takes any text that begins with "=" for a formula.
        cell.style = style
        if number_format:
            cell.number_format = number_format
        if ":" in at:
            sheet.merge_cells(at)
        return cell

    def headings(self, sheet: Worksheet, row: int, columns: str, *texts: str, left: int = 1) -> None:
        """A band across `columns`, of which the first `left` hold text and the rest numbers."""
        for position, (column, text) in enumerate(zip(columns, texts, strict=True)):
            self.put(sheet, f"{column}{row}", text or None, "Band left" if position < left else "Band right")

    def calculate(
        self,
        cell: Cell,
        expression: Expression,
        scope: Scope,
        aliases: Mapping[str, str] | None = None,
        unknown: str = UNKNOWN,
    ) -> Any:
        """Gives a cell a formula, and returns its value. `aliases` renames the expression's inputs."""
        names = {name: (aliases or {}).get(name, name) for name in expression.names()}
        cells = {name: scope.cells[alias] for name, alias in names.items() if alias in scope.cells}
        addresses = {
            name: each.coordinate if each.parent is cell.parent else address(each)
            for name, each in cells.items()
        }
        cell.value = formula(expression, addresses.get, unknown)
        value = expression.evaluate({name: scope.values.get(alias) for name, alias in names.items()})
        self._results[cell.parent.title][cell.coordinate.encode()] = unknown if value is None else value
        return value

    def name(self, name: str, cell: Cell) -> None:
        self.workbook.defined_names[name] = DefinedName(name, attr_text=address(cell))

    def as_bytes(self) -> bytes:
        """openpyxl stores no values for formulas, and previews show only values, so they are put in after."""
        plain, filled = io.BytesIO(), io.BytesIO()
        self.workbook.save(plain)
        results = {sheet.path[1:]: self._results[sheet.title] for sheet in self.workbook.worksheets}
        with zipfile.ZipFile(plain) as source, zipfile.ZipFile(filled, "w", zipfile.ZIP_DEFLATED) as target:
            for name in source.namelist():
                part = source.read(name)
                target.writestr(name, _with_values(part, results[name]) if name in results else part)
        return filled.getvalue()


def address(cell: Cell) -> str:
    return f"{quote_sheetname(cell.parent.title)}!${cell.column_letter}${cell.row}"


def _with_values(part: bytes, results: Mapping[bytes, Any]) -> bytes:
    def fill(match: re.Match[bytes]) -> bytes:
        value = results[match[1]]
        kind, text = (b' t="str"', escape(value)) if isinstance(value, str) else (b"", repr(value + 0))
        return b'<c r="%s"%s%s>%s<v>%s</v>' % (match[1], match[2], kind, match[3], text.encode())

    return _FORMULA_CELL.sub(fill, part)
