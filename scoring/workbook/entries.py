"""The cells that the reader edits, beside their values as filed."""

from collections.abc import Mapping

from openpyxl.cell.cell import Cell
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from scoring.facts import LARGEST
from scoring.workbook.book import DAY, PERCENT, WHOLE, Book, Scope
from scoring.workbook.formulas import UNKNOWN
from scoring.workbook.plan import NO_CHARGE, Entry, Plan, entered

_FORMATS = {"charge": DAY, "probability": PERCENT}


def write_entries(
    book: Book,
    sheet: Worksheet,
    row: int,
    plan: Plan,
    filed: Scope,
    edited: Scope,
    starts: Mapping[str, float | str | None],
) -> int:
    """An entry that is not in `starts` starts as filed. Returns the next free row."""
    for heading, entries in plan.entries.items():
        book.headings(sheet, row, "ABCD", heading, "As filed", "What if", "")
        for entry in entries:
            row += 1
            number_format = _FORMATS.get(entry.kind, WHOLE)
            book.put(sheet, f"A{row}", entry.label, "Label")
            shown = UNKNOWN if entry.value is None else entry.value
            filed.add(
                entered(entry.name), book.put(sheet, f"B{row}", shown, "Figure", number_format), entry.value
            )
            start = starts.get(entry.name, entry.value)
            cell = book.put(sheet, f"C{row}", start, "Entry", number_format)
            edited.add(entered(entry.name), cell, start)
            book.name(entry.name, cell)
            note = "Changed on the page" if entry.name in starts else entry.note
            book.put(sheet, f"D{row}", note or None, "Aside")
            validation = _validation(entry, cell)
            validation.add(cell)
            sheet.add_data_validation(validation)
        row += 1
    return row


def _validation(entry: Entry, cell: Cell) -> DataValidation:
    at = cell.coordinate
    match entry.kind:
        case "choice":
            rule = DataValidation("list", f'"{",".join(entry.choices)}"', error="Choose from the list.")
        case "charge":
            error = f"Enter a date or the word {NO_CHARGE}, or leave the cell empty if it is unknown."
            rule = DataValidation("custom", f'OR(ISNUMBER({at}),{at}="{NO_CHARGE}")', error=error)
        case "weeks":
            rule = DataValidation("whole", "1", "520", error="Enter a whole number of weeks, such as 52.")
        case "rank":
            rule = DataValidation("whole", "1", "100", error="Enter a whole number from 1 to 100.")
        case "probability":
            rule = DataValidation("decimal", "0", "1", error="Enter a percentage from 0% to 100%.")
        case _:
            least = "0" if entry.kind == "count" else f"{-LARGEST:.0f}"
            error = "Enter a number in whole units, not thousands, or leave the cell empty if it is unknown."
            rule = DataValidation("decimal", least, f"{LARGEST:.0f}", error=error)
    rule.allow_blank = rule.showErrorMessage = True
    rule.errorTitle = "That cannot be used"
    return rule
