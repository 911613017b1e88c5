import pytest

from tests.schemes.intake.filings.builder import (
    BALANCE_SHEET,
    FULL,
    FULL_FIGURES,
    GROUP_ACCOUNTS,
    INCOME,
    marked,
    read,
)

PARENT = {
    "InvestmentsFixedAssets": 70_000,
    "FixedAssets": 70_000,
    "NetAssetsLiabilities": 70_000,
    "AverageNumberEmployeesDuringPeriod": 3,
}
OWNERS = "Equity TotalEquityAttributableToOwnersParentBeforeNon-controllingInterests"
MINORITY = "Equity Non-controllingInterests"


def test_the_groups_figures_are_read_and_not_the_parents():
    result = read(PARENT | marked(FULL))
    assert (result.figures, result.consolidated, result.doubts) == (FULL_FIGURES, True, ())
    assert result.origins["cash"] == "Tagged CashBankOnHand (Consolidated)"


def test_a_parents_figure_never_fills_a_gap_in_the_groups():
    assert (
        "employees" not in read(PARENT | marked(FULL | {"AverageNumberEmployeesDuringPeriod": None})).figures
    )


@pytest.mark.parametrize("lines", [{MINORITY: 350_000}, {OWNERS: 3_000_000, MINORITY: -350_000}])
def test_minority_interests_are_left_out_of_the_funds(lines):
    result = read(marked(FULL | lines))
    assert (result.figures["shareholders_funds"], result.doubts) == (3_000_000, ())


@pytest.mark.parametrize("sign", [{"choices": [GROUP_ACCOUNTS]}, {"printed": ["CONSOLIDATED BALANCE SHEET"]}])
def test_group_accounts_with_nothing_marked_give_no_figures(sign):
    result = read(FULL, **sign)
    assert (result.figures, result.consolidated, result.balance_sheet_known) == ({}, True, False)
    assert "group accounts" in result.doubts[0]


def test_a_subsidiary_may_mention_its_parents_accounts():
    assert not read(
        printed=["It is included in the", "consolidated balance sheet of its parent."]
    ).consolidated


def test_unmarked_notes_are_the_groups_where_they_lead_to_its_profit():
    notes = PARENT | INCOME | {"IntangibleAssets": 400_000, "ProfitLoss": 5_000}
    result = read(notes | {"ProfitLoss Consolidated": 700_000})
    names = "turnover", "pre_tax_profit", "employee_remuneration", "employees", "intangible_assets"
    assert result.figures == {name: FULL_FIGURES[name] for name in names}
    assert result.doubts
    assert read(notes | {"ProfitLoss Consolidated": 640_000}).figures == {"intangible_assets": 400_000}


def test_a_groups_sheet_is_not_joined_to_the_parents_profit():
    result = read(INCOME | marked(BALANCE_SHEET))
    assert "pre_tax_profit" not in result.figures
    assert "no profit before tax" in result.doubts[0]


def test_the_international_taxonomy_marks_the_parent_instead():
    group = {"Revenue": 800, "ProfitLossBeforeTax": 60, "NoncurrentAssets": 500, "Equity": 500}
    result = read(marked(dict.fromkeys(group, 90), "SeparateMember") | group, prefix="ifrs-full")
    assert (result.figures["turnover"], result.figures["fixed_assets"]) == (800, 500)
    assert (result.consolidated, result.doubts) == (True, ())
