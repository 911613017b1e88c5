"""A line that is shown is read or doubted."""

import pytest

from schemes.intake.filings import read_filing
from tests.schemes.intake.filings.builder import FULL, FULL_FIGURES, filing, read

PROFIT = "ProfitLossOnOrdinaryActivitiesBeforeTax"
TRADE = "TradeCreditorsTradePayables WithinOneYear"
UNTAXED = FULL | {"TaxTaxCreditOnProfitOrLossOnOrdinaryActivities": None, "ProfitLoss": None}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("CashBankOnHand", "CashCashEquivalents CurrentFinancialInstruments"),
        ("TotalInventories", "TotalInventories CurrentFinancialInstruments"),
        ("FixedAssets", "FixedAssets Non-currentFinancialInstruments"),
        ("Debtors", "Debtors CurrentFinancialInstruments FinancialAssetsAmortisedCost"),
        (TRADE, f"{TRADE} FinancialLiabilitiesAmortisedCost"),
    ],
)
def test_a_member_that_only_describes_a_line_does_not_hide_it(old, new):
    result = read(FULL | {old: None, new: FULL[old]})
    assert (result.figures, result.doubts) == (FULL_FIGURES, ())


def test_the_debtors_that_are_financial_assets_do_not_pass_for_all_of_them():
    result = read(FULL | {"Debtors": None, "Debtors FinancialAssetsAmortisedCost": 1_500_000})
    assert ("debtors" in result.figures, len(result.doubts)) == (False, 1)


def test_leases_beside_the_creditors_are_added_to_them():
    leases = {
        "Creditors WithinOneYear": 1_800_000,
        "LeaseLiabilities WithinOneYear": 100_000,
        "Creditors AfterOneYear": 350_000,
        "LeaseLiabilities AfterOneYear": 250_000,
    }
    result = read(FULL | leases)
    assert (result.figures, result.doubts) == (FULL_FIGURES, ())


@pytest.mark.parametrize(
    ("amount", "expected", "doubts"), [("1,700,000", 1_700_000, 0), ("1,600,000", None, 1)]
)
def test_untagged_debtors_are_read_where_the_totals_prove_the_print(amount, expected, doubts):
    result = read(FULL | {"Debtors": None}, printed=["Debtors", amount])
    assert (result.figures.get("debtors"), len(result.doubts)) == (expected, doubts)


@pytest.mark.parametrize(
    ("tag", "label"), [(TRADE, "Trade creditors"), ("StaffCostsEmployeeBenefitsExpense", "Staff costs")]
)
def test_a_printed_line_that_nothing_proves_is_doubted(tag, label):
    result = read(FULL | {tag: None}, printed=[label, "1,200,000"])
    assert result.doubts == (f"{label}: the accounts show this line, but it could not be read.",)


@pytest.mark.parametrize(
    ("label", "tagged", "expected"),
    [
        ("Loss before tax (", 900_000, -900_000),
        ("Profit/(loss) before tax (", 900_000, -900_000),
        ("Loss before tax ", "(900,000)", -900_000),
        ("Loss before tax ", -900_000, -900_000),
        ("Profit/(loss) before tax ", 900_000, 900_000),
        ("Loss before tax ", 900_000, None),
        ("Profit before tax (", 900_000, None),
        ("Profit before tax ", -900_000, None),
    ],
)
def test_a_result_takes_its_sign_from_the_print_or_is_doubted(label, tagged, expected):
    result = read(UNTAXED | {PROFIT: tagged}, labels={PROFIT: label})
    assert (result.figures.get("pre_tax_profit"), bool(result.doubts)) == (expected, expected is None)


def test_a_head_count_has_no_sign():
    assert read(FULL | {"AverageNumberEmployeesDuringPeriod": -85}).figures["employees"] == 85


def test_apostrophes_may_group_digits():
    content = filing(FULL | {"TurnoverRevenue": "12'000'000"}).replace(
        b"numdotdecimal", b"num-dot-decimal-apos"
    )
    assert read_filing("a.html", content).figures == FULL_FIGURES


@pytest.mark.parametrize(("verb", "is_small"), [("is", True), ("is no longer", False)])
def test_only_a_claim_to_be_small_excuses_staff_costs_that_cannot_be_read(verb, is_small):
    words = ["£", f"The company {verb} subject to the small companies regime.", "Staff costs", "3,100,000"]
    result = read(FULL | {"StaffCostsEmployeeBenefitsExpense": None}, printed=words)
    assert (result.claims_to_be_small, bool(result.doubts)) == (is_small, not is_small)
