"""Accounts for several years and companies, in the shapes that people give them."""

from datetime import date

import pytest

from tests.schemes.intake.reading import refused, values, warnings, workbook

CLEAN = """reference,period_end,turnover,cash
1,2024-03-31,4000,40000
1,2023-03-31,3000,30000
2,2024-03-31,2000,20000
2,2023-03-31,1000,10000
"""
ROWS = "1,4000,3000,40000,30000\n2,2000,1000,20000,10000\n"
ONE, TWO = "Turnover,4000,3000\nCash,40000,30000\n", "Turnover,2000,1000\nCash,20000,10000\n"
BOTH = "Turnover,4000,3000,2000,1000\nCash,40000,30000,20000,10000\n"
YEARS = "Company number,Turnover 2024,Turnover 2023,Cash 2024,Cash 2023"
FORMS = {
    "years in headings": f"Year end,{YEARS}\n" + "".join(f"31 March,{row}\n" for row in ROWS.split()),
    "the latest year end": f"Year end,{YEARS}\n" + "".join(f"31/03/2024,{row}\n" for row in ROWS.split()),
    "the year end in a title": f"Years ended 31 March\n{YEARS}\n{ROWS}",
    "a year end for each year": f"{YEARS},Year end 2024,Year end 2023\n"
    + ROWS.replace("\n", ",31/3/24,31/3/23\n"),
    "dates in headings": YEARS.replace(" 20", " 31/03/20") + "\n" + ROWS,
    "financial years with units": (
        "CRN,Year end,FY24 Revenue (£'000),FY23 Revenue £k,Cash 2023/24,Cash (2022-23),Cash 2022\n"
        "1,31 Mar,4,3,40000,30000,\n2,31 Mar,2,1,20000,10000,n/a\n"
    ),
    "years above the headings": (
        ",,2024,,2023,\nCompany number,Year end,Turnover,Cash,Turnover,Cash\n"
        "1,31 March,4000,40000,3000,30000\n2,31 March,2000,20000,1000,10000\n"
    ),
    "side by side": f"CRN,1,,2,\n,FY2024,FY2023,FY2024,FY2023\nYear end,31 March,,31 March,\n{BOTH}",
    "side by side with dates": f"Company number,1,1,2,2\nYear end,31/3/24,31/3/23,31/3/24,31/3/23\n{BOTH}",
    "one under another": "".join(
        f"No. {number} Ltd\nFor the year ended 31 March 2024\nCompany number: {number}\n,2024,2023\n{rows}\n"
        for number, rows in ((1, ONE), (2, TWO))
    ),
    "under one row of dates": (
        ",Year to 31 March 2024,Year to 31 March 2023 (restated)\n,£000,£000\n"
        "Company number,1\nTurnover,4,3\nCash,40,30\nCompany number,2\nTurnover,2,1\nCash,20,10\n"
    ),
    "a row of years and one of year ends": "".join(
        f"Company number,{number}\nYear,2024,2023\nYear end,{ends}\n{rows}"
        for number, ends, rows in ((1, "31 March,31 March", ONE), (2, "31/03/2024", TWO))
    ),
    "a column of companies": (
        "Company number,Item,31/03/2024,31/03/2023\n"
        "1,Turnover,4000,3000\n1,Cash,40000,30000\n2,Turnover,2000,1000\n,Cash,20000,10000\n"
    ),
    "two sheets": workbook(
        Profit=[
            ["Company number", 1, 1, 2, 2],
            [None, *[date(2024, 3, 31), date(2023, 3, 31)] * 2],
            ["Sales", 4000, 3000, 2000, 1000],
        ],
        Balance=[
            ["Company number", 1, None, 2],
            ["Year ended 31 March", *[2024, 2023] * 2],
            ["Cash", 40000, 30000, 20000, 10000],
        ],
    ),
}


def in_order(content):
    return sorted(values("accounts", content), key=lambda row: (row["reference"], row["period_end"]))


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_files_rows(form):
    assert in_order(FORMS[form]) == in_order(CLEAN)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (f"{YEARS}\n{ROWS}", "column Turnover 2024: This heading gives a year, but not the day"),
        (f"{YEARS},Year end\n1,4,3,2,1,31/03/2025", "is not in 2024, the latest year with figures"),
        (f"{YEARS},Year end,Debtors\n1,4,3,2,1,31 March,5", "'Debtors' does not say which year"),
        (f"{YEARS},Year end\n1,4,lots,2,1,31 March", "row 2, column Turnover 2023: 'lots' is not a number"),
        (
            f"Company number,1,,,\nName,Alder,,Birch,\n,31/3/24,31/3/23,31/3/24,31/3/23\n{BOTH}",
            "needs its reference",
        ),
        (f"Company number,1,,,\n,31/3/24,31/3/23,31/3/24,31/3/23\n{BOTH}", "also has column B"),
        (
            f"CRN,1\n,31/3/24,31/3/23\n,£000,£000\n{ONE}CRN,2\n,31/3/24,31/3/23\n{TWO}",
            "only some of the companies",
        ),
    ],
)
def test_what_is_ambiguous_is_refused_with_the_cause(content, message):
    assert message in refused(content)


def test_a_year_that_ends_with_february_keeps_to_the_end_of_the_month():
    rows = in_order(f"{YEARS},Year end\n1,4,3,2,1,29/02/2024")
    assert [row["period_end"] for row in rows] == [date(2023, 2, 28), date(2024, 2, 29)]


def test_an_unknown_heading_is_reported_once():
    said = warnings(f"{YEARS},Year end,EBITDA 2024\n1,4,3,2,1,31 March,9")
    assert said.count("'EBITDA 2024' is not a column") == 1
    assert "more like it" not in said


@pytest.mark.parametrize(
    ("line", "column", "expected", "is_spread"),
    [
        ("Consolidated,yes", "consolidated", [True, True], True),
        ("Consolidated: yes", "consolidated", [True, True], True),
        ("Consolidated,yes,no", "consolidated", [True, False], False),
        ("Consolidated,,yes", "consolidated", [False, True], False),
        ("Accounts type,full", "accounts_type", ["full", "full"], True),
    ],
)
def test_what_is_said_once_of_the_accounts_holds_for_every_year(line, column, expected, is_spread):
    content = f"Company number,A1\n{line}\n,31 March 2024,31 March 2023\nTurnover,5,4\nCash,2,1"
    assert [row[column] for row in values("accounts", content)] == expected
    assert (f"row 2: {column} is given once" in warnings(content)) == is_spread


def test_a_column_after_the_last_years_holds_for_every_year():
    content = ",31 March 2024,,31 March 2023\nCRN,Turnover,Cash,Turnover,Cash,Consolidated\nA1,5,2,4,1,yes"
    assert [row["consolidated"] for row in values("accounts", content)] == [True, True]
