"""A line under an unusual tag or member is read by its meaning, or raises a doubt."""

import pytest

from schemes.intake.filings import read_filing
from tests.schemes.intake.filings.builder import FULL, filing, marked, read
from tests.schemes.intake.filings.test_international import IFRS, SUPPLIERS, read_ifrs, swapped

STAFF_COSTS = "StaffCostsEmployeeBenefitsExpense"
SOME_STAFF_COSTS = {
    "WagesSalaries": 2_000_000,
    "SocialSecurityCosts": 200_000,
    "PensionCostsDefinedContributionPlan": 100_000,
}


def is_doubted(result, figure):
    return figure not in result.figures and bool(result.doubts)


@pytest.mark.parametrize(
    "lines",
    [
        {"RevenueFromSaleOfGoods": 4_500, "RevenueFromRenderingOfServices": 4_500},
        {"RevenueFromSaleOfGoods": 7_000, "RevenueFromRenderingOfServices": 2_000},
        {"RevenueFromContractsWithCustomers": 8_500, "RentalIncomeFromInvestmentProperty": 500},
        {"RevenueFromContractsWithCustomers": 8_500, "PlantHire": 500, "Takings": 9_000},
    ],
)
def test_one_kind_of_revenue_is_not_taken_for_the_whole(lines):
    labels = {"RevenueFromSaleOfGoods": "Sales", "Takings": "Total revenue"}

    assert read_ifrs(swapped("Revenue", lines), labels=labels).figures["turnover"] == 9_000


def test_revenue_with_more_below_it_under_an_unknown_tag_is_a_doubt():
    facts = swapped("Revenue", {"RevenueFromSaleOfGoods": 7_000, "LicenceFees": 2_000})

    assert is_doubted(read_ifrs(facts), "turnover")


def test_finance_income_is_known_by_its_label():
    result = read_ifrs({"Yield": 40} | IFRS, labels={"Yield": "Finance income"})

    assert result.figures["other_income"] == 40


@pytest.mark.parametrize(
    "tag", ["TradeAndOtherPayablesToTradeSuppliers", f"{SUPPLIERS} CarryingAmountMember"]
)
def test_trade_creditors_are_read_under_their_other_names(tag):
    assert read_ifrs(swapped(SUPPLIERS, {tag: 1_100})).figures["trade_creditors"] == 1_100


@pytest.mark.parametrize(
    ("figure", "tag"),
    [
        ("employee_remuneration", STAFF_COSTS),
        ("employees", "AverageNumberEmployeesDuringPeriod"),
        ("trade_creditors", "TradeCreditorsTradePayables WithinOneYear"),
    ],
)
def test_a_line_tagged_only_for_a_part_of_the_business_is_a_doubt(figure, tag):
    assert is_doubted(read(swapped(tag, {f"{tag} UnitedKingdom": FULL[tag]}, FULL)), figure)


def test_employees_tagged_only_by_category_are_a_doubt():
    facts = swapped("AverageNumberEmployeesDuringPeriod", {"ProductionAverageNumberEmployees": 60}, FULL)

    assert is_doubted(read(facts), "employees")


def test_staff_costs_are_not_summed_without_a_part_whose_tag_is_unknown():
    facts = swapped(STAFF_COSTS, SOME_STAFF_COSTS | {"CurrentServiceCost": 800_000}, FULL)

    assert is_doubted(read(facts), "employee_remuneration")


def test_staff_costs_are_not_summed_without_a_defined_benefit_cost_that_has_no_tag():
    printed = ("£", "Defined benefit pension costs", "800,000")

    assert is_doubted(
        read(swapped(STAFF_COSTS, SOME_STAFF_COSTS, FULL), printed=printed), "employee_remuneration"
    )


def test_retained_earnings_include_the_years_result_shown_beside_them():
    lines = {
        "RetainedEarningsExcludingProfitLossForReportingPeriod": 2_750,
        "RetainedEarningsProfitLossForReportingPeriod": 550,
    }

    assert read_ifrs(swapped("RetainedEarnings", lines)).figures["retained_earnings"] == 3_300


def test_minority_interests_are_known_by_their_label():
    facts = swapped("RetainedEarnings", {"RetainedEarnings": 3_000, "Outsiders": 300})

    result = read_ifrs(facts, labels={"Outsiders": "Non-controlling interests"})

    assert (result.figures["shareholders_funds"], result.doubts) == (3_100, ())


def test_assets_held_for_sale_are_known_by_their_label():
    facts = swapped("CurrentAssets", {"CurrentAssets": 2_000, "Leaving": 250})
    facts |= {"Assets": 7_250, "RetainedEarnings": 3_550, "Equity": 3_650}

    result = read_ifrs(facts, labels={"Leaving": "Assets classified as held for sale"})

    assert (result.figures["current_assets"], result.doubts) == (2_250, ())


def test_a_uk_tag_on_a_line_of_a_groups_international_statement_is_the_groups():
    lines = {"PropertyPlantAndEquipment": 3_000, "DeficitSurplusInDefinedBenefitPlan": -900}
    facts = swapped("PropertyPlantAndEquipment", lines)
    labels = dict.fromkeys(facts, "Line")
    content = filing(facts, prefix="ifrs-full", labels=labels, printed=("Consolidated balance sheet",))
    content = content.replace(b"ifrs-full:DeficitSurplus", b"core:DeficitSurplus")
    content = content.replace(b"<html ", b'<html xmlns:core="http://xbrl.frc.org.uk/fr/2024-01-01/core" ')

    assert read_filing("report.xhtml", content).figures["pension_deficit"] == 640 - 900


def test_a_charitys_gains_under_another_tag_are_not_profit():
    facts = {"IncomeEndowments": 3_000, "GainsLossesOnInvestments": 500, "NetIncomeExpenditure": 200}

    assert read(facts).figures["pre_tax_profit"] == -300


def test_what_an_llp_owes_its_members_is_split_by_when_it_is_due():
    owed = "LoansOtherDebtsDueToMembers"
    facts = FULL | {f"{owed} AfterOneYear": 700_000, f"{owed} WithinOneYear": 300_000, "Equity": 2_350_000}

    figures = read(facts, number="OC123456").figures

    assert (figures["current_liabilities"], figures["long_term_liabilities"]) == (2_200_000, 1_300_000)


@pytest.mark.parametrize("heading", ["$", "¥"])
def test_one_heading_in_another_currency_than_the_tags_is_a_doubt(heading):
    result = read(printed=(heading,))

    assert result.doubts or result.currency != "GBP"


@pytest.mark.parametrize("member", ["RestatedMember", "CurrentlyStatedMember"])
def test_last_year_is_read_as_restated_under_the_international_taxonomy(member):
    assert read_ifrs(IFRS, last_year=marked(IFRS, member)).comparatives.figures["turnover"] == 9_000
