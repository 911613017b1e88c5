"""Layouts and blemishes that are common in the accounts that large companies file as PDFs."""

import re
from datetime import date

import pytest

from schemes.intake.printed import going_concern_doubt, ultimate_parent
from tests.schemes.intake.printed.sketches import CHANGES, INCOME, NOTES, SHEET, changed, pages, read, values

CLEAN = values(read(INCOME, SHEET).years[0])
RECONCILIATION = """
Notes to the accounts
Reconciliation of movements in shareholders' funds
                                                          2025        2024
                                                         £'000       £'000
Profit/(loss) for the year                                 615       (420)
Dividends                                                (100)           -
Net addition to shareholders' funds                        515       (420)
Opening shareholders' funds                              2,900       3,320
Closing shareholders' funds                              3,415       2,900
"""


def test_a_bracketed_reference_under_notes_is_no_amount():
    sheet = re.sub(r"(?m)^(.{40}) (\d\d) ", r"\1(\2)", SHEET)
    assert "(11)" in sheet
    assert values(read(INCOME, sheet).years[0]) == CLEAN


def test_a_speck_beside_a_figure_is_not_nil():
    income = changed(INCOME, "(105)        (92)", "(105)    -   (92)")
    assert read(income, SHEET, confidence=0.8).years[1].figures["pre_tax_profit"].value == -490_000


def test_a_title_may_wrap():
    sheet = SHEET.replace("Balance sheet", "CONSOLIDATED STATEMENT\nOF FINANCIAL POSITION")
    assert read(sheet).consolidated


def test_units_that_a_scan_lost_come_from_notes_that_print_the_same_figures():
    sheet = SHEET.replace("£'000", "     ")
    assert read(sheet, NOTES, confidence=0.8).scale == 1000
    assert read(sheet, confidence=0.8).scale is None


def test_noughts_that_a_scan_lost_do_not_pass_for_pounds_against_the_notes():
    sheet = SHEET.replace("£'000", "    £")
    assert read(sheet, NOTES, RECONCILIATION, confidence=0.8).scale is None


def test_any_debt_deducted_to_reach_net_current_assets_is_current():
    line = "Derivatives" + " " * 38 + " (60)" + " " * 16 + "(20)\nNet current assets"
    sheet = SHEET.replace("(1,960)", "(1,900)").replace("(1,720)", "(1,700)")
    assert values(read(INCOME, sheet.replace("Net current assets", line)).years[0]) == CLEAN


def test_dividends_come_from_a_reconciliation_of_shareholders_funds():
    years = read(INCOME, SHEET, RECONCILIATION).years
    assert [year.figures["dividends_paid"].value for year in years] == [100_000, 0]


def test_a_period_starts_where_the_movements_in_equity_open():
    income = INCOME.replace("the year ended", "the period ended")
    changes = CHANGES.replace("At 31 March 2024", "At 30 June 2024 ")
    assert read(income, SHEET, changes).years[0].period_start == date(2024, 7, 1)


@pytest.mark.parametrize(
    "sentence",
    [
        "It is a subsidiary of Mill Group plc which is the ultimate parent company.",
        "It is registered in Wales. Mill Group plc is the ultimate parent company.",
        "The ultimate parent undertaking at 31 March 2025 was Mill Group plc.",
        "It relies on its ultimate parent undertaking, Mill Group plc, for support.",
        "The ultimate\ncontrolling parent undertaking is Mill Group plc.",
    ],
)
def test_the_ultimate_parent_is_found_however_it_is_introduced(sentence):
    assert ultimate_parent(pages(sentence)) == "Mill Group plc"


def test_an_emphasis_of_matter_on_going_concern_is_a_doubt():
    assert going_concern_doubt(pages("Emphasis of matter - going concern"))
