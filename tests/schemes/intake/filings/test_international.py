"""Statements under IFRS, as listed groups tag them."""

import pytest

from schemes.intake.filings import read_filing
from tests.schemes.intake.filings.builder import filing, marked, read

PENSION = "NoncurrentRecognisedLiabilitiesDefinedBenefitPlan"
SUPPLIERS = "TradeAndOtherCurrentPayablesToTradeSuppliers"
RECEIVABLES = "TradeAndOtherCurrentReceivables"
FOR_SALE = "NoncurrentAssetsOrDisposalGroupsClassifiedAsHeldForSale"
OWED_FOR_SALE = "LiabilitiesIncludedInDisposalGroupsClassifiedAsHeldForSale"
IFRS = {
    "Revenue": 9_000,
    "ProfitLossBeforeTax": 700,
    "IncomeTaxExpenseContinuingOperations": 150,
    "ProfitLoss": 550,
    "Goodwill": 800,
    "IntangibleAssetsOtherThanGoodwill": 300,
    "PropertyPlantAndEquipment": 3_900,
    "NoncurrentAssets": 5_000,
    "Inventories": 600,
    RECEIVABLES: 1_000,
    "CashAndCashEquivalents": 400,
    "CurrentAssets": 2_000,
    "Assets": 7_000,
    SUPPLIERS: 1_100,
    "ShorttermBorrowings": 200,
    "CurrentLiabilities": 1_300,
    "LongtermBorrowings": 1_500,
    PENSION: 640,
    "DeferredTaxLiabilities": 160,
    "NoncurrentLiabilities": 2_300,
    "Liabilities": 3_600,
    "IssuedCapital": 100,
    "RetainedEarnings": 3_300,
    "Equity": 3_400,
}
FIGURES = {
    "turnover": 9_000,
    "pre_tax_profit": 700,
    "cash": 400,
    "debtors": 1_000,
    "current_assets": 2_000,
    "fixed_assets": 5_000,
    "intangible_assets": 1_100,
    "total_assets": 7_000,
    "trade_creditors": 1_100,
    "current_liabilities": 1_300,
    "long_term_liabilities": 1_500,
    "shareholders_funds": 3_400,
    "retained_earnings": 3_300,
    "pension_deficit": 640,
}


def swapped(old, lines, facts=IFRS):
    """The facts, with these lines printed in the place of one."""
    return {k: v for key, value in facts.items() for k, v in (lines if key == old else {key: value}).items()}


def read_ifrs(facts, **options):
    return read(facts, prefix="ifrs-full", **options)


@pytest.mark.parametrize(
    "facts",
    [
        IFRS,
        swapped("Revenue", {"RevenueFromSaleOfGoods": 7_000, "RevenueFromRenderingOfServices": 2_000}),
        swapped("Revenue", {"RevenueFromContractsWithCustomers": 8_500, "RentalIncome": 500}),
        swapped("Revenue", {"RevenueFromContractsWithCustomers": 9_000, "RevenueFromSaleOfGoods": 7_000}),
        swapped("Revenue", {"FareRevenue": 9_000, "CostOfSales": 6_000, "GrossProfit": 3_000}),
        swapped(RECEIVABLES, {"CurrentTradeReceivables": 850, "OtherCurrentReceivables": 150}),
        swapped("Inventories", {"Inventories": 500, "CurrentTaxAssetsCurrent": 100}),
        swapped(RECEIVABLES, {"CurrentTradeReceivables": 850, "SundryReceivables": 150}),
        swapped("CashAndCashEquivalents", {"CashAndShortTermDeposits": 400}),
        swapped("IntangibleAssetsOtherThanGoodwill", {"BrandNames": 200, "ComputerSoftware": 100}),
        swapped("PropertyPlantAndEquipment", {"PropertyPlantAndEquipment": 3_000, "RightofuseAssets": 900}),
        swapped("LongtermBorrowings", {"LongtermBorrowings": 900, "NoncurrentLeaseLiabilities": 600}),
        swapped("LongtermBorrowings", {"LongtermBorrowings": 900, "DeferredConsideration": 600}),
        swapped(PENSION, {"RetirementBenefitSchemeDeficits": 640}),
        swapped("DeferredTaxLiabilities", {"NetDeferredTaxLiabilities": 100, "WarrantyProvision": 60}),
        swapped("NoncurrentLiabilities", {}),
        swapped("NoncurrentLiabilities", {}, swapped(PENSION, {"RetirementBenefitSchemeDeficits": 640})),
        swapped("CurrentLiabilities", {}),
        swapped("NoncurrentAssets", {}),
    ],
)
def test_each_way_of_tagging_international_statements_gives_the_same_figures(facts):
    result = read_ifrs(facts)
    assert (result.figures, result.doubts) == (FIGURES, ())


@pytest.mark.parametrize(
    ("old", "label"),
    [
        ("Revenue", "Revenue"),
        (SUPPLIERS, "Trade payables"),
        (PENSION, "Pension obligations"),
        ("ProfitLossBeforeTax", "Profit before taxation"),
    ],
)
def test_a_line_under_the_companys_own_tag_is_read_by_its_label(old, label):
    result = read_ifrs(swapped(old, {"OwnLine": IFRS[old]}), labels={"OwnLine": label})
    assert (result.figures, result.doubts) == (FIGURES, ())


@pytest.mark.parametrize(
    ("facts", "unknown"),
    [
        (swapped(SUPPLIERS, {"TradeAndOtherCurrentPayables": 1_100}), {"trade_creditors"}),
        (swapped("Revenue", {"RevenueFromSaleOfGoods": 7_000, "FareRevenue": 2_000}), {"turnover"}),
        (swapped(PENSION, {}), {"long_term_liabilities", "pension_deficit"}),
        (swapped("CashAndCashEquivalents", {}), {"cash"}),
        (swapped("CashAndCashEquivalents", {"Liquidity": 400}), {"cash"}),
    ],
)
def test_a_line_that_must_exist_but_cannot_be_read_is_doubted(facts, unknown):
    result = read_ifrs(facts)
    assert (FIGURES.keys() - result.figures.keys(), len(result.doubts)) == (unknown, 1)


@pytest.mark.parametrize(
    ("assets", "liabilities"),
    [
        ({"CurrentAssets": 2_000, FOR_SALE: 250}, {"CurrentLiabilities": 1_300, OWED_FOR_SALE: 250}),
        ({FOR_SALE: 250, "CurrentAssets": 2_250}, {OWED_FOR_SALE: 250, "CurrentLiabilities": 1_550}),
    ],
    ids=["beside", "within"],
)
@pytest.mark.parametrize("untagged", ["", "NoncurrentAssets", "NoncurrentLiabilities"])
def test_what_is_held_for_sale_is_current_and_counted_once(assets, liabilities, untagged):
    facts = swapped("CurrentLiabilities", liabilities, swapped("CurrentAssets", assets))
    result = read_ifrs(swapped(untagged, {}, facts) | {"Assets": 7_250, "Liabilities": 3_850})
    changed = {"current_assets": 2_250, "current_liabilities": 1_550, "total_assets": 7_250}
    assert (result.figures, result.doubts) == (FIGURES | changed, ())


def test_cash_is_nil_where_every_current_asset_is_something_else():
    result = read_ifrs(swapped("CashAndCashEquivalents", {"CurrentTaxAssetsCurrent": 400}))
    assert (result.figures, result.doubts) == (FIGURES | {"cash": 0}, ())


def test_a_surplus_in_one_scheme_is_set_against_a_deficit_in_another():
    lines = {"PropertyPlantAndEquipment": 3_000, "NoncurrentRecognisedAssetsDefinedBenefitPlan": 900}
    result = read_ifrs(swapped("PropertyPlantAndEquipment", lines))
    assert (result.figures, result.doubts) == (FIGURES | {"pension_deficit": -260}, ())


@pytest.mark.parametrize(
    "others", [{"NoncontrollingInterests": 500}, {"NoncontrollingInterests": 100, "HybridCapital": 400}]
)
def test_minority_interests_and_hybrid_capital_outside_the_owners_equity_are_left_out(others):
    lines = {"RetainedEarnings": 2_800, "EquityAttributableToOwnersOfParent": 2_900, **others}
    result = read_ifrs(swapped("RetainedEarnings", lines))
    assert (result.figures["shareholders_funds"], result.consolidated, result.doubts) == (2_900, True, ())


def test_profit_from_discontinued_operations_does_not_upset_the_sign_check():
    result = read_ifrs(IFRS | {"ProfitLossFromContinuingOperations": 550, "ProfitLoss": -850})
    assert (result.figures["pre_tax_profit"], result.doubts) == (700, ())


@pytest.mark.parametrize(
    "heading", ["Consolida<span/>ted balance sh<b>eet</b>", "Group statement of profit or loss"]
)
def test_a_heading_shows_a_group_however_it_is_styled(heading):
    content = filing(IFRS, prefix="ifrs-full", printed=["HEADING"]).replace(b"HEADING", heading.encode())
    result = read_filing("a.xhtml", content)
    assert (result.consolidated, result.figures) == (True, FIGURES)


def test_one_fact_marked_as_the_groups_does_not_hide_the_rest():
    result = read_ifrs(IFRS | marked({"AverageNumberEmployeesDuringPeriod": 61}))
    assert (result.figures, result.doubts) == (FIGURES | {"employees": 61}, ())


def test_an_unmarked_fact_in_the_uk_taxonomy_is_the_parents():
    facts = IFRS | {"AverageNumberEmployeesDuringPeriod": 4}
    content = filing(facts, prefix="ifrs-full", printed=["Consolidated balance sheet"])
    content = content.replace(b"ifrs-full:Average", b"uk:Average").replace(
        b"<html ", b'<html xmlns:uk="http://xbrl.frc.org.uk/fr/2024-01-01/core" '
    )
    assert read_filing("a.xhtml", content).figures == FIGURES


def test_dividends_are_those_paid_to_the_parents_owners():
    facts = IFRS | {"DividendsPaid": 130, "DividendsPaid RetainedEarningsMember": -120}
    assert read_ifrs(facts).figures["dividends_paid"] == 120
