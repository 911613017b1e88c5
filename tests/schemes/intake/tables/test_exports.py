"""Exports from FAME and Orbis, as they come."""

import csv
import io
from datetime import date

import pytest

from tests.schemes.intake.reading import refused, values, warnings, workbook

LAST, BEFORE = "\nth GBP Last avail. yr", "\nth GBP Year - 1"
FAME = {
    "": "1.",
    "Company name": "MADE UP LIMITED",
    "Registered number": "01234567",
    "Latest accounts date": "31/12/2024",
    f"Operating revenue (Turnover){LAST}": "8,400",
}
ORBIS = {
    "": "1.",
    "Company name Latin alphabet": "MADE UP LIMITED",
    "BvD ID number": "GBSC123456",
    "Consolidation code": "C2",
    "Closing date\nLast avail. yr": "31/12/2024",
    "Operating revenue (Turnover)\nm USD Last avail. yr": "8.4",
}


def export(*rows, delimiter=","):
    writer = csv.DictWriter(text := io.StringIO(), list(rows[0]), delimiter=delimiter)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def latest(lines):
    return {f"{heading}{LAST}": amount for heading, amount in lines.items()}


def read_as(content, *names, name=None):
    return [tuple(row[each] for each in names) for row in values("accounts", content, name=name)]


def assert_figures(content, **expected):
    (row,) = values("accounts", content)
    assert {name: row[name] for name in expected} == expected


def test_fames_lines_are_read_with_creditors_turned_positive():
    lines = {"Profit (Loss) before Tax": "-310", "Remuneration": "2,000", "Bank & Deposits": "50"}
    lines |= {"Trade Debtors": "300", "Other Current Assets": "40", "Trade Creditors": "-200"}
    lines |= {"Current Liabilities": "-900", "Total Assets less Cur. Liab.": "4,100"}
    lines |= {"Profit (Loss) Account": "-70", "Retained Profit(Loss)": "5", "Equity Dividends Paid": "-9"}
    assert_figures(
        export(FAME | latest(lines) | {"Number of employees\nLast avail. yr": "1,549"}),
        reference="01234567",
        period_end=date(2024, 12, 31),
        turnover=8_400_000,
        pre_tax_profit=-310_000,
        employee_remuneration=2_000_000,
        employees=1549,
        cash=50_000,
        debtors=340_000,
        trade_creditors=200_000,
        current_liabilities=900_000,
        capital_employed=4_100_000,
        retained_earnings=-70_000,
        dividends_paid=9_000,
    )


@pytest.mark.parametrize("delimiter", ",;\t")
def test_orbis_amounts_are_in_the_currency_that_they_were_converted_to(delimiter):
    more = {"P/L before tax\nmil USD Last avail. yr": "1,200", "Creditors\nUSD Last avail. yr": "7,000"}
    assert_figures(
        export(ORBIS | more | {"Currency": "GBP"}, delimiter=delimiter),
        reference="SC123456",
        currency="USD",
        consolidated=True,
        turnover=8_400_000,
        pre_tax_profit=1_200_000_000,
        trade_creditors=7_000,
    )


def test_a_foreign_company_keeps_its_bvd_id_and_its_country():
    content = export(ORBIS | {"BvD ID number": "DE2010000581", "Registered number": "6684"})
    assert read_as(content, "reference") == [("DE2010000581",)]
    assert {"reference": "DE2010000581", "country": "DE"} in values("entities", content)


@pytest.mark.parametrize("gap", ["n.a.", "n.s.", "", "-"])
def test_a_gap_is_unknown_and_a_year_of_gaps_is_no_set(gap):
    content = export(FAME | {f"Total Assets{LAST}": gap, f"Total Assets{BEFORE}": gap})
    assert_figures(content, total_assets=None)


def test_a_workbooks_search_summary_and_continuation_rows_are_passed_over():
    summary = [["Product name", "Fame"], ["Turnover", "min=1,000 (th GBP)"], ["Country", "England"]]
    results = [[*FAME, "Director"], [*FAME.values(), "A Person"], [None] * 5 + ["B Person"]]
    content = workbook(**{"Search summary": summary, "Results": results})
    assert read_as(content, "turnover", name="a.xlsx") == [(8_400_000,)]
    assert "Search summary" not in warnings(content, name="a.xlsx")
    assert "row 3" not in warnings(content, name="a.xlsx")


def test_a_headings_second_line_may_be_a_row_of_its_own():
    content = "Registered number,Latest accounts date,Turnover\n,,th GBP Last avail. yr\n1,31/12/2024,5\n"
    assert_figures(content, turnover=5_000)


def test_earlier_years_are_counted_back_with_a_warning():
    content = export(FAME | {"Latest accounts date": "28/02/2025", f"Turnover{BEFORE}": "7"})
    assert read_as(content, "period_end", "turnover")[1] == (date(2024, 2, 29), 7_000)
    assert "taken to end on the same day" in warnings(content)


def test_headings_that_have_lost_their_case_and_hyphens_keep_their_years():
    assert read_as(export(FAME | {"Turnover Th Gbp Year 1": "7"}), "turnover") == [(8_400_000,), (7_000,)]


def test_a_years_own_date_gives_the_length_of_the_next_period():
    content = export(FAME | {f"Turnover{BEFORE}": "7", "Accounts date\nYear - 1": "30/09/2023"})
    assert read_as(content, "period_start", "period_end") == [
        (date(2023, 10, 1), date(2024, 12, 31)),
        (date(2022, 10, 1), date(2023, 9, 30)),
    ]


def test_a_named_year_and_the_last_available_one_make_one_set():
    content = export(FAME | {"Total Assets\nth GBP 2024": "6", "Total Assets\nth GBP 2023": "5"})
    assert read_as(content, "period_end", "turnover", "total_assets") == [
        (date(2024, 12, 31), 8_400_000, 6_000),
        (date(2023, 12, 31), None, 5_000),
    ]


def test_the_last_available_year_says_what_a_spring_year_end_is_called():
    more = {"Latest accounts date": "31/03/2024", "Last avail. year": "2023", "Cash\nth GBP 2023": "6"}
    assert_figures(export(FAME | more), period_end=date(2024, 3, 31), cash=6_000)


@pytest.mark.parametrize(("long_term", "assets"), [("-1,000", "5,000"), ("-600", "5,000"), ("-1,000", "")])
def test_long_term_liabilities_are_without_provisions_and_pensions(long_term, assets):
    lines = {"Total Assets": assets, "Current Liabilities": "-900", "Shareholders Funds": "3,100"}
    lines |= {"Provisions for Other Liab.": "-100", "Pension Liabilities": "-300"}
    content = export(FAME | latest(lines | {"Long Term Liabilities": long_term}))
    assert_figures(content, long_term_liabilities=600_000, pension_deficit=300_000)


def test_trade_debtors_alone_are_not_taken_for_all_debtors():
    content = export(FAME | latest({"Trade Debtors": "300"}))
    assert_figures(content, debtors=None)
    assert "not all debtors" in warnings(content)


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ({"Latest accounts date": "n.a."}, "does not give the day on which this year ends"),
        ({"Latest accounts date": "2024"}, "does not give the day"),
        ({"Latest accounts date": "31/03/2024", "Cash\nth GBP 2023": "6"}, "may be headed 2023 or 2024"),
        ({"Cash\nth GBP 2025": "6"}, "later than the latest accounts"),
        ({"Number of months\nLast avail. yr": "15", f"Cash{BEFORE}": "6"}, "changed its year end"),
        ({f"Trade Creditors{LAST}": "-6", f"Trade Creditors{BEFORE}": "6"}, "both positive and negative"),
        ({f"Pension Liabilities{LAST}": "6"}, "a deficit or a surplus"),
        ({"Operating revenue (Turnover)\nth GBP 2024": "6"}, "for the same year"),
        ({"Consolidation code": "X9"}, "not a consolidation code"),
        ({"Country ISO code": "DE"}, "not a UK one"),
        ({"Registered number": ""}, "every row needs its reference"),
    ],
)
def test_a_row_that_could_be_read_two_ways_is_refused_with_the_cause(more, cause):
    message = refused(export(FAME | more))
    assert message.startswith("file1.csv, row 2")
    assert cause in message


@pytest.mark.parametrize(
    ("more", "without", "cause"),
    [
        ({"Last avail. year": "2024"}, "Latest accounts date", "Closing date in Orbis"),
        ({}, "Registered number", "does not identify its companies"),
        ({f"EBITDA{LAST}": "6"}, f"Operating revenue (Turnover){LAST}", "no amount of money"),
        ({"Cash\nth EUR Last avail. yr": "6"}, None, "another currency"),
        ({"Cash\nth LCU Last avail. yr": "6"}, None, "does not name its currency"),
        ({f"Loss before tax{LAST}": "6"}, None, "sign"),
    ],
)
def test_an_export_that_lacks_what_a_score_needs_says_what_to_export(more, without, cause):
    assert cause in refused(export({name: cell for name, cell in (FAME | more).items() if name != without}))


def test_an_ordinary_table_with_an_exports_column_pasted_in_is_still_ordinary():
    content = "Company number,Year end,Turnover,Cash th GBP Year - 1\n1,31/03/2024,500,6\n"
    assert_figures(content, turnover=500, cash=None)
