import re
from datetime import date

import pytest

from schemes.intake.printed import Cell, Page, Row, read_statements
from schemes.intake.printed.page import MOST_PAGES
from tests.schemes.intake.printed.sketches import CHANGES, INCOME, NOTES, SHEET, changed, pages, read, values

ACCOUNTS = (INCOME, SHEET, CHANGES, NOTES)


def test_a_full_set_gives_every_figure_with_no_doubt():
    statements = read(*ACCOUNTS)
    latest = statements.years[0]
    thousands = {
        "turnover": 9400, "other_income": 75, "pre_tax_profit": 820, "employee_remuneration": 2500,
        "cash": 455, "debtors": 1830, "current_assets": 3005, "fixed_assets": 4510, "intangible_assets": 310,
        "trade_creditors": 1140, "current_liabilities": 1960, "long_term_liabilities": 1200,
        "shareholders_funds": 3415, "retained_earnings": 2915, "capital_employed": 5555,
        "pension_deficit": 800, "dividends_paid": 100,
    }  # fmt: skip
    assert values(latest) == {name: value * 1000 for name, value in thousands.items()} | {"employees": 75}
    assert (statements.consolidated, statements.currency, statements.scale) == (False, "GBP", 1000)
    assert (latest.period_start, latest.period_end) == (date(2024, 4, 1), date(2025, 3, 31))
    assert latest.balance_sheet_adds_up
    assert latest.doubts == ()


def test_last_years_column_is_a_year_of_its_own():
    before = read(*ACCOUNTS).years[1]
    assert (before.period_start, before.period_end) == (date(2023, 4, 1), date(2024, 3, 31))
    assert (
        values(before).items() >= {"pre_tax_profit": -490_000, "dividends_paid": 0, "employees": 76}.items()
    )


def test_a_figure_says_where_it_was_printed():
    figure = read(*ACCOUNTS).years[0].figures["trade_creditors"]
    assert figure.origin == "Printed as 'Trade creditors' in the creditors note"
    assert (figure.page, [cell.text for cell in figure.cells]) == (4, ["1,140"])


def test_no_single_misread_digit_gives_a_wrong_figure():
    right = {year.period_end: values(year) for year in read(*ACCOUNTS).years}
    for page, sketch in enumerate(ACCOUNTS):
        for number in re.finditer(r"(?<=  )\(?[\d,]*\d", sketch):
            at = number.end() - 1
            misread = f"{sketch[:at]}{(int(sketch[at]) + 1) % 10}{sketch[at + 1 :]}"
            years = read(*ACCOUNTS[:page], misread, *ACCOUNTS[page + 1 :], confidence=0.8).years
            for year, truth in zip(years, right.values(), strict=False):
                wrong = {name for name, value in values(year).items() if truth.get(name) != value}
                assert not wrong, (page, number[0])


def test_a_line_that_spoils_its_sum_is_left_out_with_a_doubt_that_names_it():
    latest, before = read(changed(SHEET, "455", "§55")).years
    assert "cash" not in latest.figures
    assert "'Cash at bank and in hand'" in latest.left_out["cash"]
    assert latest.left_out["cash"] in latest.doubts
    assert latest.balance_sheet_adds_up is False
    assert values(latest)["current_assets"] == 3_005_000
    assert before.doubts == ()


def test_rounding_is_allowed_in_stored_text_but_not_in_a_scan():
    rounded = changed(SHEET, "455", "456")
    assert values(read(rounded).years[0])["cash"] == 456_000
    assert "cash" not in read(rounded, confidence=0.99).years[0].figures


def test_a_label_is_known_in_spite_of_a_misread_letter():
    assert values(read(changed(SHEET, "Debtors", "Debtars")).years[0])["debtors"] == 1_830_000


@pytest.mark.parametrize(("unit", "scale"), [("£7000", 1000), ("£°000", 1000), ("£m", 10**6), ("£", 1)])
def test_units_are_read_from_the_heading(unit, scale):
    assert read(SHEET.replace("£'000", unit.rjust(5))).scale == scale


@pytest.mark.parametrize("sheet", [SHEET.replace("£'000", "     "), changed(SHEET, "£'000", "£")])
def test_no_money_is_given_where_the_units_are_missing_or_disagree(sheet):
    statements = read(sheet)
    assert statements.scale is None
    assert not any(values(statements.years[0]).values())
    assert "units" in statements.years[0].left_out["cash"]


def test_a_period_that_the_statements_contradict_raises_a_doubt():
    year = read_statements(pages(SHEET), date(2025, 12, 31)).years[0]
    assert year.period_end == date(2025, 3, 31)
    assert "2025-12-31" in year.doubts[0]


def test_a_period_in_weeks_starts_that_many_weeks_before():
    income = INCOME.replace("the year ended", "the 53 weeks ended")
    assert read(income, SHEET).years[0].period_start == date(2024, 3, 26)


def test_last_year_never_passes_for_this_year_when_a_heading_is_lost():
    assert read(SHEET.replace("   2025   ", " " * 10)).years == ()


def test_pages_with_no_statement_give_nothing():
    statements = read("Minutes of a meeting")
    assert (statements.years, statements.consolidated, statements.currency) == ((), None, None)


def test_a_document_beyond_the_limits_says_that_it_was_cut_short():
    filler = [Page(number, [Row([Cell("x", 0, 0)])]) for number in range(2, MOST_PAGES + 2)]
    assert "too long" in read_statements([*pages(SHEET), *filler]).years[0].doubts[0]
