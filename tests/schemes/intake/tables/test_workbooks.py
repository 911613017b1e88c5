import io
from datetime import date, datetime
from zipfile import ZipFile

import pytest

from tests.schemes.intake.reading import read, refused, values, warnings, workbook, zipped


def with_cash(cell, number_format="General", heading="cash"):
    def adjust(book):
        book["Figures"]["C2"].number_format = number_format

    return workbook(
        adjust, Figures=[["reference", "period_end", heading], [1234567, date(2024, 3, 31), cell]]
    )


def with_saved_result(result):
    """openpyxl saves no results, and marks the workbook as still to be calculated."""
    archive = ZipFile(io.BytesIO(with_cash("=1+1")))
    parts = {
        name: archive.read(name).replace(b"<v />", b"<v></v>").replace(b"<v/>", b"<v></v>")
        for name in archive.namelist()
    }
    return zipped({name: part.replace(b"<v></v>", b"<v>%d</v>" % result) for name, part in parts.items()})


def test_typed_cells_give_the_same_row_as_text():
    assert values("accounts", with_cash(12.5, "[$£-809]#,##0")) == values(
        "accounts", "reference,period_end,cash\n01234567,2024-03-31,12.5"
    )


def test_a_formula_gives_its_saved_result():
    assert values("accounts", with_saved_result(2))[0]["cash"] == 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (with_cash("=1+1"), "result was not saved"),
        (with_saved_result(0), "result was not saved"),
        (with_cash("#DIV/0!"), "shows the error #DIV/0!"),
        (with_cash(0.12, "0%"), "percentage"),
        (with_cash(5, "[$€-2] #,##0"), "marked as EUR"),
        (with_cash(True), "not a number"),
        (with_cash(datetime.fromisoformat("2024-01-01"), "dd/mm/yyyy"), "not a number"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_cell_with_no_usable_value_is_refused(content, cause):
    message = refused(content, name="book.xlsx")
    assert message.startswith("book.xlsx, sheet Figures, row 2, column cash: ")
    assert cause in message


def test_a_formatted_blank_is_unknown_and_a_zero_is_zero():
    assert [values("accounts", with_cash(cell, "0.0"))[0]["cash"] for cell in (None, 0)] == [None, 0]


def test_each_sheet_is_a_table_and_other_sheets_are_reported():
    def hide(book):
        book["Old"].sheet_state = "hidden"

    book = workbook(
        hide,
        Cover=[["Prepared for the trustees"]],
        Employers=[["Scheme", "Company number"], ["S", 1]],
        Guarantors=[["Scheme", "Company number"], ["S", 2]],
        Old=[["reference", "name"], ["A", "Alder"]],
    )
    assert list(read(book).rows) == ["employers", "guarantees"]
    assert "sheet Cover: This sheet has no table" in warnings(book)
    assert "sheet Old: This sheet is hidden" in warnings(book)


@pytest.mark.parametrize(
    ("cell", "number_format", "heading"),
    [
        (12_400_000, "#,##0,", "Cash £'000"),
        (12_400_000, "#,##0,_);(#,##0,)", "Cash"),
        (12_400, "0.0,", "Cash (£m)"),
        (12_400_000, '£0.0,,"m"', "Cash"),
        (12_400_000, '[>=1000000]0.0,,"m";0', "Cash (£m)"),
        (12.4, '"£"0.0\\m', "Cash"),
        (12.4, '0.0"m"', "Cash (£m)"),
        (12_400, r'_-* #,##0\ _€_-;\-* #,##0\ _€_-;_-* "-"', "Cash £'000"),
    ],
)
def test_units_apply_to_the_digits_that_a_format_shows(cell, number_format, heading):
    assert values("accounts", with_cash(cell, number_format, heading))[0]["cash"] == 12_400_000


@pytest.mark.parametrize(
    ("number_format", "heading", "cause"),
    [
        ('0.0"m"', "Cash £'000", "units unclear"),
        ('0,"M"', "Cash", "units unclear"),
        ("[$USD] #,##0", "Cash", "marked as USD"),
        ('#,##0 "SEK"', "Cash", "marked as SEK"),
        ("[$$-409]#,##0,", "Cash", "marked as $"),
    ],
)
def test_a_format_that_disagrees_with_its_heading_or_row_is_refused(number_format, heading, cause):
    assert cause in refused(with_cash(5, number_format, heading))


def test_a_shortened_deduction_down_the_side_keeps_its_size():
    def adjust(book):
        book["Figures"]["B4"].number_format = "#,##0,;(#,##0,)"

    rows = [["£'000"], ["Company number", 1], ["Year end", date(2024, 3, 31)], ["Trade payables", -2_100_000]]
    assert values("accounts", workbook(adjust, Figures=rows))[0]["trade_creditors"] == 2_100_000
