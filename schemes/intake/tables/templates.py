"""Empty tables for people to fill in, made from the catalogue."""

import io
from collections.abc import Iterator

from openpyxl import load_workbook
from openpyxl.styles import Alignment
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from schemes.intake import limits
from schemes.intake.tables.catalogue import TABLES
from schemes.intake.tables.columns import Column, Kind, Table
from schemes.intake.tables.sheets import GUIDE_TITLE, column_letter
from schemes.spreadsheets import Heading, Sheet, as_xlsx

#: Text, where a spreadsheet would otherwise drop leading zeros or round a long id.
_FORMATS = dict.fromkeys((Kind.REFERENCE, Kind.SCHEME, Kind.SIC_CODE, Kind.TEXT, Kind.GRADE), "@")
_FORMATS |= {Kind.DATE: "dd/mm/yyyy", Kind.MONEY: "#,##0"}
_ADVICE = (
    "Fill in only the sheets that you need. This sheet, and any that is left empty, is skipped.",
    "A blank means unknown. Type 0 for nil. Give money in whole pounds, with liabilities as positive.",
    "For a company or scheme that is already stored, a blank cell clears what is stored. "
    "To leave a column as it is, delete the column.",
)


def empty_sheet(table: Table) -> Sheet:
    return Sheet(table.name, [heading(column) for column in table.columns], [])


def heading(column: Column) -> Heading:
    return Heading(column.name, 32 if column.kind is Kind.TEXT else 16)


def workbook() -> bytes:
    headings = [Heading(GUIDE_TITLE), Heading("Column", 26), Heading("Needed"), Heading("What to put", 95)]
    guide = Sheet("Guide", headings, _guide_rows())
    book = load_workbook(io.BytesIO(as_xlsx(guide, *map(empty_sheet, TABLES.values()))))
    for cell in book[guide.title]["D"]:
        cell.alignment = Alignment(wrap_text=True)
    for table in TABLES.values():
        for index, column in enumerate(table.columns):
            _prepare(book[table.name], column_letter(index), column)
    book.save(content := io.BytesIO())
    return content.getvalue()


def _guide_rows() -> Iterator[tuple[str | None, ...]]:
    for advice in _ADVICE:
        yield "Every sheet", None, None, advice
    for table in TABLES.values():
        for column in table.columns:
            choices = f" One of: {', '.join(words)}." if (words := _choices(column)) else ""
            yield table.name, column.name, "Always" if column.required else None, column.help + choices


def _choices(column: Column) -> list[str]:
    return ["yes", "no"] if column.kind is Kind.YES_NO else list(map(str, column.choices))


def _prepare(sheet: Worksheet, letter: str, column: Column) -> None:
    sheet.column_dimensions[letter].number_format = _FORMATS.get(column.kind, "General")
    if choices := _choices(column):
        offer = DataValidation("list", formula1=f'"{",".join(choices)}"', allow_blank=True)
        offer.add(f"{letter}2:{letter}{limits.MOST_ROWS}")
        sheet.add_data_validation(offer)
