import pytest

from tests.schemes.intake.filings.builder import FULL, FULL_FIGURES, marked, read

AFTER_DEFICIT = FULL | {
    "NetAssetsLiabilities": 2_370_000,
    "Equity": 2_370_000,
    "Equity RetainedEarningsAccumulatedLosses": 2_320_000,
}
MICRO = {
    "FixedAssets": 900,
    "CurrentAssets": 5_000,
    "Creditors WithinOneYear": 7_000,
    "NetCurrentAssetsLiabilities": -2_000,
    "TotalAssetsLessCurrentLiabilities": -1_100,
    "Equity": -1_100,
}


def figures(facts, *names, **options):
    result = read(facts, **options)
    assert (result.doubts, result.balance_sheet_known) == ((), True)
    return tuple(result.figures.get(name) for name in names)


def renamed(old, new):
    return {(new if key == old else key): value for key, value in FULL.items()}


@pytest.mark.parametrize(
    "facts",
    [
        renamed("Creditors WithinOneYear", "Creditors CurrentFinancialInstruments"),
        renamed("Creditors WithinOneYear", "Creditors CurrentFinancialInstruments WithinOneYear"),
        renamed("Creditors WithinOneYear", "Creditors"),
        renamed("Creditors AfterOneYear", "Creditors Non-currentFinancialInstruments"),
        renamed("Creditors AfterOneYear", "Creditors"),
        renamed("Debtors", "Debtors CurrentFinancialInstruments"),
        renamed("CashBankOnHand", "CashCashEquivalents"),
        renamed("ProvisionsForLiabilitiesBalanceSheetSubtotal", "AccruedLiabilitiesDeferredIncome"),
        FULL | {"Debtors": None, "Debtors WithinOneYear": 1_400_000, "Debtors AfterOneYear": 300_000},
        FULL | {"Creditors WithinOneYear": -1_900_000, "Creditors AfterOneYear": -600_000},
        FULL | {"Creditors WithinOneYear": [40_000, 1_900_000]},
        FULL | {"Creditors WithinOneYear": None},
        FULL | {"CashBankOnHand": -800_000, "Debtors": -1_700_000, "IntangibleAssets": -400_000},
        FULL | {"FixedAssets": None, "CurrentAssets": None, "Equity": None},
        FULL | {"Equity RetainedEarningsAccumulatedLosses": -3_300_000},
        FULL | {"TaxationIncludingDeferredTaxationBalanceSheetSubtotal": 150_000},
        FULL | {"Debtors Subsidiary1": 5, "Equity PriorPeriodIncreaseDecrease": 7},
        marked(FULL, "Original"),
    ],
)
def test_each_way_of_tagging_one_sheet_gives_the_same_figures(facts):
    assert figures(facts, *FULL_FIGURES) == tuple(FULL_FIGURES.values())


@pytest.mark.parametrize(
    ("line", "printed"),
    [
        ({"RetirementBenefitObligationsSurplus": 980_000}, []),
        ({"NetDefinedBenefitLiabilityAsset": -980_000}, []),
        ({"PensionAssetLiability": -980_000, "NetAssetsLiabilities": 3_350_000}, []),
        ({}, ["Defined benefit pension liability", "19", "(", "980,000"]),
    ],
)
def test_a_pension_deficit_lowers_the_funds_and_is_not_a_creditor(line, printed):
    found = figures(AFTER_DEFICIT | line, "long_term_liabilities", "shareholders_funds", printed=printed)
    assert found == (600_000, 2_370_000)


def test_a_pension_surplus_raises_the_funds():
    facts = FULL | {"PensionAssetLiability": 50_000, "NetAssetsLiabilities": 3_400_000, "Equity": 3_400_000}
    assert figures(facts, "long_term_liabilities", "shareholders_funds") == (600_000, 3_400_000)


def test_an_omitted_line_is_nil_only_where_the_totals_prove_it():
    assert figures(MICRO, "long_term_liabilities", "cash", "intangible_assets") == (0, None, None)
    assert figures(MICRO | {"Debtors": 5_000}, "cash") == (0,)


def test_prepayments_beside_current_assets_count_in_total_assets():
    facts = MICRO | {
        "CurrentAssets": 4_700,
        "PrepaymentsAccruedIncomeNotExpressedWithinCurrentAssetSubtotal": 300,
    }
    assert figures(facts, "current_assets", "total_assets") == (4_700, 5_900)


def test_net_current_liabilities_may_lack_their_sign():
    assert figures(MICRO | {"NetCurrentAssetsLiabilities": 2_000}, "shareholders_funds") == (-1_100,)


def test_cash_net_of_an_overdraft_is_not_cash():
    facts = FULL | {"CashBankOnHand": None, "CashCashEquivalents": 700_000, "BankOverdrafts": 100_000}
    result = read(facts)
    assert "cash" not in result.figures
    assert result.doubts == ("Cash: the accounts show this line, but it could not be read.",)


def test_a_dormant_company_needs_only_its_funds():
    dormant = {"texts": {"EntityDormantTruefalse": "true"}}
    assert figures({"Equity": 1}, "shareholders_funds", "current_assets", **dormant) == (1, None)
    facts = {"CalledUpShareCapitalNotPaidNotExpressedAsCurrentAsset": 1, "NetAssetsLiabilities": 1}
    assert figures(facts, "shareholders_funds", "total_assets", **dormant) == (1, 1)


def test_old_uk_gaap_names_are_read():
    facts = {
        "TangibleFixedAssets": 4_000,
        "CashBankInHand": 3_000,
        "CreditorsDueWithinOneYear": 1_000,
        "CreditorsDueAfterOneYear": 2_500,
        "ProvisionsForLiabilitiesCharges": 300,
        "ProfitLossAccountReserve": 3_100,
        "ShareholderFunds": 3_200,
    }
    names = "fixed_assets", "cash", "current_liabilities", "long_term_liabilities", "retained_earnings"
    assert figures(facts, *names) == (4_000, 3_000, 1_000, 2_500, 3_100)


def test_ifrs_long_term_liabilities_leave_out_provisions():
    facts = {
        "Non-currentAssets": 9_000,
        "TradeOtherReceivables CurrentFinancialInstruments": 2_500,
        "CashCashEquivalents": 1_500,
        "CurrentAssets": 4_000,
        "TotalAssets": 13_000,
        "CurrentLiabilities": 3_000,
        "DeferredTaxLiabilities": 400,
        "Provisions Non-currentFinancialInstruments": 600,
        "Non-currentLiabilities": 5_000,
        "Equity": 5_000,
    }
    names = "total_assets", "debtors", "cash", "current_liabilities", "long_term_liabilities"
    assert figures(facts, *names) == (13_000, 2_500, 1_500, 3_000, 4_000)


@pytest.mark.parametrize(
    ("facts", "doubt", "unknown"),
    [
        (FULL | {"CurrentAssets": 3_900_000}, "does not add up", "current_assets"),
        (FULL | {"FixedAssets": 300_000}, "does not add up", "fixed_assets"),
        (FULL | {"Creditors AfterOneYear": 60_000}, "does not add up", "long_term_liabilities"),
        (FULL | {"Creditors AfterOneYear": None}, "does not add up", "long_term_liabilities"),
        (AFTER_DEFICIT, "does not add up", "shareholders_funds"),
        (MICRO | {"Equity": 1_100}, "does not add up", "shareholders_funds"),
        (FULL | {"Equity": 9_000_000}, "two sides", "shareholders_funds"),
        (FULL | {"Equity": None, "NetAssetsLiabilities": None}, "Neither", "shareholders_funds"),
        ({"Equity": 40_000}, "not tagged", "shareholders_funds"),
        (
            {"CurrentAssets": -90, "TotalAssetsLessCurrentLiabilities": 90, "Equity": 90},
            "add up",
            "fixed_assets",
        ),
    ],
)
def test_a_sheet_that_cannot_be_proved_is_doubted(facts, doubt, unknown):
    result = read(facts)
    assert doubt in result.doubts[0]
    assert unknown not in result.figures
    assert not result.balance_sheet_known


def test_a_part_larger_than_its_total_is_doubted_alone():
    result = read(FULL | {"CashBankOnHand": 8_000_000})
    assert result.doubts[0].startswith("Cash: the tagged 8,000,000 is more than")
    assert FULL_FIGURES.keys() - result.figures.keys() == {"cash"}


def test_a_negative_asset_stands_only_where_the_totals_prove_it():
    facts = FULL | {"IntangibleAssets": -400_000, "PropertyPlantEquipment": 3_400_000}
    assert figures(facts, "intangible_assets") == (-400_000,)
    assert "do not support" in read(FULL | {"CashBankOnHand": -70_000}).doubts[0]


def test_prepayments_are_not_swallowed_by_a_line_that_is_worked_back():
    facts = MICRO | {
        "CurrentAssets": None,
        "PrepaymentsAccruedIncomeNotExpressedWithinCurrentAssetSubtotal": 300,
    }
    assert figures(facts, "current_assets") == (4_700,)
