import pytest

from tests.schemes.intake.reading import read, refused, values, warnings

CLEAN = """reference,period_end,turnover,pre_tax_profit,employees,current_liabilities
01234567,2024-03-31,1200000,-5000,30,7000
01234567,2023-03-31,900000,0,28,6000
"""
FORMS = {
    "semicolons": "sep=;\n" + CLEAN.replace(",", ";"),
    "tabs in UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "byte-order mark and old Mac line ends": CLEAN.replace("\n", "\r").encode("utf-8-sig"),
    "title, gaps and notes": f"Accounts, as filed\n\n,,,\n{CLEAN}\nTotal,,2100000\nSource: our records\n",
    "margin": "".join(f",{line},\n" for line in CLEAN.splitlines()),
    "ruled lines": CLEAN.replace("\n", "\n,,-,-,---,===\n"),
    "headings repeated": CLEAN + CLEAN,
    "everyday headings with units": (
        "Company No.,YEAR END,Revenue (£m),Profit/(loss) before tax £'000,"
        "No. of employees,Current liabilities £\n"
        "1234567,31/03/2024,1.2,(5),30,7000\n1234567,31/03/2023,0.9,-,28,6000\n"
    ).encode("cp1252"),
    "units in the title": (
        "All figures in £000s\nreference,period_end,turnover,pre_tax_profit,employees,current_liabilities\n"
        "1234567,2024-03-31,1200,-5,30,7\n1234567,2023-03-31,900,0,28,6\n"
    ),
    "units under the headings": (
        "reference,period_end,turnover,pre_tax_profit,employees,current_liabilities\n,,£m,£000,No.,£\n"
        "1234567,2024-03-31,1.2,-5,30,7000\n1234567,2023-03-31,0.9,0,28,6000\n"
    ),
    "turned on its side": "\n".join(map(",".join, zip(*(r.split(",") for r in CLEAN.split()), strict=True))),
    "like printed accounts": """Alder Ltd
Company number: 1234567
,Note,31 March 2024,31 March 2023
,,£'000,£'000
Turnover,2,"1,200",900
Gross profit,,400,300
Profit before taxation,,(5),-
Average number of employees,4,30,28
Current liabilities
Creditors: amounts falling due within one year,9,(7),(6)
""",
    "years across and the number given once": (
        "Item,2024,2023\nCompany number,1234567\nYear end,31/03/2024,31/03/2023\nRevenue,1200000,900000\n"
        "PBT,-5000,0\nEmployees,30,28\nCurrent liabilities,7000,6000\n"
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_files_rows(form):
    assert values("accounts", FORMS[form]) == values("accounts", CLEAN)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("reference,turnover,cash\nA,1,2", "looks like the accounts table, but it has no period_end"),
        ("valued_on,basis,assets,liabilities\n2025-03-31,ppf,1,2", "valuations table, but it has no scheme"),
        ("reference,period_end,turnovr\nA,2024-03-31,1", "Did you mean turnover?"),
        ("reference,period_end,Revenue,Turnover\nA,2024-03-31,1,2", "both mean turnover"),
        ("reference,period_end,cash,debtors\nA,2024-03-31,1,234,", "row 2: The row has more cells"),
        ("reference,name,parent\nA,Alder,\nB,Birch, Beech and Co,", "row 3: The row has more cells"),
        ("reference,period_end,Cash (€000)\nA,2024-03-31,1", "marked as EUR"),
        ("Currency: EUR\nreference,period_end,cash\nA,2024-03-31,1", "marked as EUR"),
        ("Figures in US dollars\nreference,period_end,cash\nA,2024-03-31,1", "marked as USD"),
        ("Amounts in SEK million\nreference,period_end,cash\nA,2024-03-31,1", "marked as SEK"),
        ("reference,A\nperiod_end,31/3/24\ncash,1\nBasis,All in £'000", "row 4: This row seems to give"),
        ("reference,period_end,cash\nA,2024-03-31,1\nAmounts are in thousands", "Move it above the headings"),
        ("reference,A\n,2024,2023\ncash,1,2\ndebtors,1,2", "row 2, column B: '2024' does not give the day"),
        ("reference,A\nperiod_end,31/3/24,31/3/23\n,£m,£000\ncash,1,2", "different units"),
        ("reference,name\nA,Alder\n\nscheme,name\nS,Alder Scheme", "row 4: A second table"),
        ("reference,name\nA,Alder\nreference,period_end,cash\nA,31/3/24,1", "row 3: A second table"),
        ("scheme,reference\nS,A", "members for employers or realisable_recovery for guarantees"),
    ],
)
def test_an_ambiguous_table_is_refused_with_the_cause(content, message):
    assert message in refused(content)


@pytest.mark.parametrize(
    ("title", "cash"),
    [
        ("Units: thousands", 2e3),
        ("Figures ('000)", 2e3),
        ("Units: 000s", 2e3),
        ("Figures in million", 2e6),
        ("Amounts in millions of pounds", 2e6),
        ("Summary (£m)", 2e6),
        ("Employers with over £10m or £5,000 of debt", 2),
        ("M", 2),
    ],
)
def test_a_title_may_give_the_units_of_money_but_not_of_counts(title, cash):
    (row,) = values("accounts", f'"{title}"\nreference,period_end,cash,employees\nA,2024-03-31,2,3')
    assert (row["cash"], row["employees"]) == (cash, 3)


def test_an_unrecognised_column_is_reported_with_the_nearest_name():
    content = "reference,period_end,Net current assets,Cash %,Turnover\nA,2024-03-31,5,6,7"
    assert "so it was left out. The nearest known name is current_assets." in warnings(content)
    (row,) = values("accounts", content)
    assert (row["current_assets"], row["cash"]) == (None, None)


def test_a_loose_heading_gives_way_to_a_firm_one():
    content = "Company,Company number\nAlder Ltd,1"
    assert values("entities", content) == [{"reference": "00000001", "name": "Alder Ltd"}]


@pytest.mark.parametrize(
    ("name", "table"), [("Guarantors.csv", "guarantees"), ("employers.csv", "employers")]
)
def test_the_name_decides_only_between_tables_that_fit(name, table):
    assert list(read("scheme,reference\nS,A", name=name).rows) == [table]
    assert list(read(CLEAN, name=name).rows) == ["accounts"]


def test_entity_columns_may_stand_beside_accounts():
    content = "reference,period_end,charity,parent\nA,2024-03-31,yes,P\nA,2023-03-31,,"
    assert values("entities", content) == [{"reference": "A", "not_for_profit": True, "parent": "P"}]


def test_a_guessed_code_page_is_shown_for_checking():
    assert "Société" in warnings("reference,name\nA,Société".encode("cp1252"))
