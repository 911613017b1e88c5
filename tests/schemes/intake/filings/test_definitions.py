"""Other income, and the profit and funds of charities and LLPs."""

import pytest

from tests.schemes.intake.filings.builder import BALANCE_SHEET, FULL, read

PROFIT = "ProfitLossOnOrdinaryActivitiesBeforeTax"
INTEREST = "OtherInterestReceivableSimilarIncomeFinanceIncome"
LLP = FULL | {
    "Equity ShareCapital": None,
    "Equity RetainedEarningsAccumulatedLosses": None,
    "TaxTaxCreditOnProfitOrLossOnOrdinaryActivities": None,
    "ProfitLoss": None,
}
OWED = "Loans and other debts due to members"


def read_llp(changes, **options):
    return read(LLP | changes, number="OC123456", **options)


def test_other_income_is_operating_and_financial_income():
    lines = {"OtherOperatingIncomeFormat1": 500, INTEREST: 70, "IncomeFromSharesInGroupUndertakings": 9_000}
    assert read(FULL | lines).figures["other_income"] == 9_570


def test_dividends_received_within_the_total_of_interest_count_once():
    lines = {"OperatingProfitLoss": 800_000, INTEREST: 100_000, "IncomeFromSharesInGroupUndertakings": 90_000}
    assert read(FULL | lines).figures["other_income"] == 100_000


def test_interest_does_not_stand_in_for_a_turnover_that_is_withheld():
    abridged = BALANCE_SHEET | {"GrossProfitLoss": 4_000_000, PROFIT: 900_000, INTEREST: 12}
    assert "other_income" not in read(abridged).figures


@pytest.mark.parametrize("expenditure", [9_400, None])
def test_a_charitys_profit_is_before_investment_gains(expenditure):
    facts = {
        "IncomeEndowments": 9_000,
        "Expenditure": expenditure,
        "NetGainsLossesOnInvestmentAssets": 1_000,
        "NetIncomeExpenditure": 600,
    }
    assert read(facts).figures["pre_tax_profit"] == -400


@pytest.mark.parametrize(
    ("changes", "printed", "expected"),
    [
        ({"Equity": 20_000}, [], (20_000, 5_230_000, 600_000)),
        ({"Equity": None}, [OWED, "3,350,000"], (0, 5_250_000, 600_000)),
        ({}, [OWED, "3,000,000", "Members' other interests", "350,000"], (350_000, 4_900_000, 600_000)),
        ({"Equity": None}, [f"{OWED} after more than one year", "3,350,000"], (0, 1_900_000, 3_950_000)),
        ({}, [], (3_350_000, 1_900_000, 600_000)),
    ],
)
def test_what_an_llp_owes_its_members_is_a_liability(changes, printed, expected):
    result = read_llp(changes, printed=printed)
    names = "shareholders_funds", "current_liabilities", "long_term_liabilities"
    assert (tuple(result.figures[name] for name in names), result.doubts) == (expected, ())


def test_debts_to_members_that_cannot_be_told_are_doubted():
    result = read_llp({}, printed=[OWED, "Other amounts", "1,000"])
    assert ("shareholders_funds" in result.figures, result.balance_sheet_known) == (False, False)


@pytest.mark.parametrize(
    ("changes", "printed"),
    [
        ({"MembersRemunerationChargedAsExpense": 650_000}, []),
        ({"ProfitLoss": 250_000}, ["Members' remuneration charged as an expense", "(", "650,000"]),
        (
            {
                PROFIT: 250_000,
                "ProfitLossBeforeMembersRemunerationProfitShares": 900_000,
                "MembersRemunerationChargedAsExpense": 650_000,
            },
            [],
        ),
    ],
)
def test_an_llps_profit_is_after_its_members_pay(changes, printed):
    result = read_llp(changes, printed=printed)
    assert (result.figures["pre_tax_profit"], result.doubts) == (250_000, ())
