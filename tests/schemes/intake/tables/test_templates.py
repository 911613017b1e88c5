import io

import pytest
from openpyxl import load_workbook

from schemes.intake.tables import TABLES, templates
from schemes.spreadsheets import as_csv
from tests.schemes.intake.reading import read, warnings

WORKBOOK = templates.workbook()


def test_the_workbook_has_every_table_and_keeps_leading_zeros():
    book = load_workbook(io.BytesIO(WORKBOOK))
    assert book.sheetnames == ["Guide", *TABLES]
    assert {book[name].column_dimensions["A"].number_format for name in TABLES} == {"@"}


def test_the_guide_and_untouched_sheets_are_skipped_quietly():
    book = load_workbook(io.BytesIO(WORKBOOK))
    book["employers"].append(["S1", "01234567", 40])
    book.save(content := io.BytesIO())

    batch = read(content.getvalue())

    assert (list(batch.rows), batch.warnings) == (["employers"], [])


@pytest.mark.parametrize("table", [None, *TABLES])
def test_a_template_with_nothing_in_it_says_so(table):
    content = (
        as_csv([each.text for each in templates.empty_sheet(TABLES[table]).headings], [])
        if table
        else WORKBOOK
    )
    assert warnings(content, name="empty") == "empty: The file has headings but no rows."
