from datetime import date

import pytest

from schemes.intake.batch import IntakeError, Place
from schemes.intake.tables import TABLES, make_row
from tests.schemes.intake.reading import TODAY, refused, values, warnings

END = date(2024, 2, 29)


def accounts(**given):
    return make_row("accounts", {"reference": "1", "period_end": END, **given}, Place("form"), TODAY).values


def test_accounts_get_every_column_and_their_defaults():
    row = accounts()
    assert set(row) == {*TABLES["accounts"].by_name, "filed_on_assumed", "reference_rate"}
    assert (row["reference"], row["currency"], row["source"]) == ("00000001", "GBP", "companies_house")
    assert (row["period_start"], row["filed_on"]) == (date(2023, 3, 1), date(2024, 11, 29))
    assert row["filed_on_assumed"]


def test_an_assumed_filing_date_is_never_in_the_future():
    assert accounts(period_end=date(2025, 3, 31))["filed_on"] == TODAY
    assert not accounts(filed_on=TODAY)["filed_on_assumed"]


@pytest.mark.parametrize(
    ("figures", "expected"),
    [
        ({"turnover": 0, "pre_tax_profit": 0}, "full"),
        ({"other_income": 1, "pre_tax_profit": 1}, "full"),
        ({"turnover": 1}, "small"),
        ({"pre_tax_profit": 1}, "small"),
    ],
)
def test_accounts_are_full_where_they_state_profit_and_income(figures, expected):
    assert accounts(**figures)["accounts_type"] == expected


@pytest.mark.parametrize(
    "given",
    [
        {"period_start": date(2025, 1, 1)},
        {"period_end": date.max},
        {"period_end": None},
        {"exchange_rate": None, "currency": "AED"},
        {"currency": None, "exchange_rate": 0.8},
        {"cash": float("nan")},
        {"reference": "a/b"},
    ],
)
def test_a_refused_value_names_its_column(given):
    with pytest.raises(IntakeError) as error:
        accounts(**given)
    assert error.value.problems[0].place == Place("form", column=next(iter(given)))


def test_a_partial_table_has_only_the_columns_it_states():
    assert values("entities", "reference,name,parent\nA,,") == [{"reference": "A", "parent": None}]


def test_rows_for_one_key_merge_unless_they_conflict():
    assert values("entities", "reference,name\n1,Alder\n01,Alder", "reference,parent\n1,P") == [
        {"reference": "00000001", "name": "Alder", "parent": "P"}
    ]
    assert refused("scheme,reference,members\nS,A,5\nS,A,6") == (
        "file1.csv, row 3, column members: S, A is given twice, with members as 6 here "
        "but 5 in file1.csv, row 2. Keep one of them."
    )


def test_the_later_of_two_sets_of_accounts_wins_with_one_warning():
    content = "reference,period_end,cash\nA,2024-03-31,1\nA,2024-03-31,2\nA,2024-03-31,3"
    assert [row["cash"] for row in values("accounts", content)] == [3]
    assert warnings(content).endswith("same period, source and filing date. (1 more like it.)")


def test_charges_created_on_one_day_are_numbered_around_stated_ids():
    content = "reference,created_on,charge_id\nA,1/2/20,\nA,1/2/20,\nA,1/2/20,#2\nA,2/2/20,"
    assert [row["charge_id"] for row in values("charges", content)] == ["", "#3", "#2", ""]


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("reference,period_end,cash,current_assets\nA,2024-03-31,9,5", "larger than its whole"),
        ("reference,period_end,trade_creditors\nA,2024-03-31,(9)", "is negative"),
        ("reference,period_end,currency,exchange_rate\nA,2024-03-31,GBP,0.8", "read as pounds"),
        ("reference,period_end\nA,2030-03-31", "not ended yet"),
        ("reference,parent\nA,Alder Holdings", "looks like a name"),
    ],
)
def test_what_only_looks_odd_is_read_with_a_warning(content, warning):
    assert warning in warnings(content)


@pytest.mark.parametrize(
    ("funds", "deficit", "is_odd"),
    [(100, 500, False), (500, "", False), (650, -50, False), (100, "", True), (700, "", True)],
)
def test_a_balance_sheet_may_have_a_pension_deficit_and_provisions(funds, deficit, is_odd):
    headings = "total_assets,current_liabilities,long_term_liabilities,shareholders_funds,pension_deficit"
    content = f"reference,period_end,{headings}\n1,2024-03-31,1000,300,100,{funds},{deficit}\n"
    assert ("Total assets differ" in warnings(content)) == is_odd
