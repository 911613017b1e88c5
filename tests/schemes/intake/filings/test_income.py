import pytest

from schemes.intake.filings import read_filing
from tests.schemes.intake.filings.builder import BALANCE_SHEET, FULL, FULL_FIGURES, filing, marked, read

PROFIT = "ProfitLossOnOrdinaryActivitiesBeforeTax"
TAX = "TaxTaxCreditOnProfitOrLossOnOrdinaryActivities"
STAFF = "StaffCostsEmployeeBenefitsExpense"
EMPLOYEES = "AverageNumberEmployeesDuringPeriod"
CHARITY = {"IncomeEndowments": 9_000, "Expenditure": 7_500, "CurrentAssets": 4_000, "CharityFunds": 4_000}


@pytest.mark.parametrize(
    "changes",
    [
        {"TurnoverRevenue Europe": 5_000},
        {
            "TurnoverRevenue": None,
            "TurnoverRevenue TotalGeographicSegmentsIncludingAnyUnallocatedAmount": 12e6,
        },
        {PROFIT: [-900_000, 900_000]},
        {PROFIT: None},
        {TAX: -200_000, STAFF: -3_100_000},
        {STAFF: None, "WagesSalaries": 2_700_000, "SocialSecurityCosts": 300_000, "PensionCosts": 100_000},
    ],
)
def test_each_way_of_tagging_one_statement_gives_the_same_figures(changes):
    result = read(FULL | changes)
    assert (result.figures, result.doubts) == (FULL_FIGURES, ())


def test_a_loss_is_negative():
    assert read(FULL | {PROFIT: -900_000, "ProfitLoss": -700_000}).figures["pre_tax_profit"] == -900_000


def test_wages_alone_are_not_staff_costs():
    assert "employee_remuneration" not in read(FULL | {STAFF: None, "WagesSalaries": 2_700_000}).figures


@pytest.mark.parametrize(
    ("changes", "doubt", "unknown"),
    [
        ({"ProfitLoss": -700_000}, "profit or a loss", "pre_tax_profit"),
        ({PROFIT: None, TAX: None}, "profit before tax, but it is not tagged", "pre_tax_profit"),
        ({"TurnoverRevenue": None}, "turnover is not tagged", "turnover"),
        ({"TurnoverRevenue": -12_000_000}, "negative", "turnover"),
        ({"TurnoverRevenue": [12_000_000, 7_000_000]}, "different amounts", "turnover"),
        ({"TurnoverRevenue": "lots"}, "not with a number", "turnover"),
        ({EMPLOYEES: [85, 12]}, "different values", "employees"),
    ],
)
def test_an_uncertain_line_is_doubted_and_the_rest_kept(changes, doubt, unknown):
    result = read(FULL | changes)
    assert [doubt in text for text in result.doubts] == [True]
    assert FULL_FIGURES.keys() - result.figures.keys() == {unknown}
    assert result.balance_sheet_known


def test_only_a_small_company_may_leave_out_its_profit_and_loss_account():
    assert read(BALANCE_SHEET).doubts == ()
    assert read(
        BALANCE_SHEET, choices=["ApplicableLegislation LargeMedium-sizedCompaniesRegimeForAccounts"]
    ).doubts


def test_a_micro_entity_states_no_profit_before_tax():
    result = read(FULL | {PROFIT: None}, choices=["AccountingStandardsApplied Micro-entities"])
    assert ("pre_tax_profit" in result.figures, result.doubts) == (False, ())


def test_an_llps_profit_is_before_tax():
    assert read(FULL | {PROFIT: None, TAX: None}, number="OC123456").figures["pre_tax_profit"] == 700_000


@pytest.mark.parametrize(("shown", "hidden", "expected"), [(None, 21, 21), (85, 0, 85), (None, 0, None)])
def test_a_hidden_head_count_counts_unless_the_print_contradicts_it(shown, hidden, expected):
    assert read(FULL | {EMPLOYEES: shown}, hidden={EMPLOYEES: hidden}).figures.get("employees") == expected


def test_a_head_count_is_never_scaled_down():
    content = filing().replace(b'scale="0">85<', b'scale="-2">85<')
    assert content != filing()
    assert read_filing("a.html", content).figures["employees"] == 85


@pytest.mark.parametrize(
    "facts",
    [
        CHARITY | {"NetIncomeExpenditure": 1_500, "IncomeEndowments TotalUnrestrictedFunds": 6_000},
        marked({key: value * 0.75 for key, value in CHARITY.items()}, "TotalUnrestrictedFunds")
        | marked({key: value * 0.25 for key, value in CHARITY.items()}, "TotalRestrictedIncomeFunds"),
    ],
)
def test_a_charitys_figures_cover_all_its_funds(facts):
    result = read(facts)
    names = "turnover", "pre_tax_profit", "shareholders_funds", "retained_earnings"
    assert [result.figures[name] for name in names] == [9_000, 1_500, 4_000, 4_000]
    assert (result.is_charity, result.doubts) == (True, ())


def test_a_charitys_net_income_must_have_the_sign_of_income_less_expenditure():
    assert "profit or a loss" in read(CHARITY | {"NetIncomeExpenditure": -1_500}).doubts[0]


def test_other_income_is_never_negative():
    assert read(FULL | {"OtherOperatingIncomeFormat1": -500}).figures["other_income"] == 500
