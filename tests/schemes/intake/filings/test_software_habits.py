"""The ways in which accounts software departs from the plain use of the taxonomies."""

from datetime import date

import pytest

from schemes.intake.filings import read_filing
from tests.schemes.intake.filings.builder import (
    BALANCE_SHEET,
    FULL,
    FULL_FIGURES,
    INCOME,
    filing,
    marked,
    read,
)

LATER = "Creditors AfterOneYear"
SOON = "Creditors WithinOneYear"
RETAINED = "Equity RetainedEarningsAccumulatedLosses"
PROFIT = "ProfitLossOnOrdinaryActivitiesBeforeTax"
EMPLOYEES = "AverageNumberEmployeesDuringPeriod"


def edited(content, old, new):
    assert old in content
    return read_filing("a.html", content.replace(old, new))


@pytest.mark.parametrize(
    "facts",
    [
        marked(FULL, "RestatedAmount"),
        marked(INCOME, "ContinuingOperations") | BALANCE_SHEET,
        FULL | {"TurnoverRevenue RestatedAmount": 5, "TurnoverRevenue ContinuingOperations": 7},
        FULL
        | {
            "TurnoverRevenue": None,
            "TurnoverRevenue TotalReportableOperatingSegmentsIncludingAnyUnallocatedAmount": 12e6,
        },
        FULL | {"TurnoverRevenue": None, "TurnoverRevenue UnitedKingdom": 12e6, "GrossProfitLoss": 4e6},
        FULL | {LATER: None, SOON: [600_000, 1_900_000]},
        FULL | {SOON: None, LATER: [1_900_000, 600_000]},
        FULL | {LATER: None, "Non-currentLiabilities": 600_000},
        FULL | {LATER: None, "TotalLiabilities": 2_650_000},
        FULL | {LATER: None, "Creditors": 600_000, "DeferredIncome": 600_000},
        FULL | {"IntangibleAssets": None, "IntangibleAssetsIncludingRight-of-useAssets": 400_000},
        FULL | {"IntangibleAssets": 150_000, "IntangibleAssets NetGoodwill": 250_000},
        FULL | {"IntangibleAssets NetGoodwill": 250_000},
        FULL | {"CashBankOnHand": None, "CashOnHand": 800_000},
        FULL | {"CashBankOnHand": None, "CashBankOnHand CurrentFinancialInstruments": 800_000},
        FULL
        | {"Debtors": None, "TradeDebtorsTradeReceivables WithinOneYear": 1_500_000, "OtherDebtors": 200_000},
        FULL | {RETAINED: -3_300_000, "Equity ShareCapital": 100, "Equity MergerReserve": 49_900},
    ],
)
def test_each_habit_gives_the_same_figures(facts):
    result = read(facts)
    assert (result.figures, result.doubts) == (FULL_FIGURES, ())


@pytest.mark.parametrize(
    ("changes", "unknown"),
    [
        ({"CashBankOnHand": None, "CashOnHand": 50}, "cash"),
        ({"Debtors": None, "TradeDebtorsTradeReceivables": 1_500_000}, "debtors"),
        ({"TurnoverRevenue": None, "TurnoverRevenue UnitedKingdom": 9e6, "GrossProfitLoss": 4e6}, "turnover"),
        (
            {
                "TurnoverRevenue": None,
                "TurnoverRevenue ContinuingOperations": 9e6,
                "TurnoverRevenue DiscontinuedOperations": 3e6,
            },
            "turnover",
        ),
    ],
)
def test_a_part_never_passes_for_the_whole(changes, unknown):
    assert FULL_FIGURES.keys() - read(FULL | changes).figures.keys() == {unknown}


@pytest.mark.parametrize(
    "note",
    [
        "OtherDeferredTaxExpenseCredit",
        "DeferredTaxAssetDebtors",
        "ProvisionsUsed",
        "GainLossOnRemeasurementDefinedBenefitPlansBeforeTaxInOtherComprehensiveIncome",
    ],
)
def test_an_amount_in_the_notes_does_not_prove_untagged_creditors_nil(note):
    result = read(FULL | {LATER: None, note: 600_000})
    assert ("long_term_liabilities" in result.figures, result.balance_sheet_known) == (False, False)


def test_net_assets_including_pensions_are_not_a_pension_line():
    facts = {"CurrentAssets": 1_000, "NetAssetsLiabilitiesIncludingPensionAssetLiability": 500}
    assert not read(facts).balance_sheet_known


@pytest.mark.parametrize(("amount", "expected"), [("600,000", 600_000), ("550,000", None)])
def test_untagged_long_term_creditors_are_read_where_the_totals_prove_the_print(amount, expected):
    printed = ["CREDITORS", "Amounts falling due after more than one year", "9", "(", amount]
    assert read(FULL | {LATER: None}, printed=printed).figures.get("long_term_liabilities") == expected


def test_unpaid_share_capital_is_not_taken_for_fixed_assets():
    facts = {
        "CalledUpShareCapitalNotPaid": 100,
        "CurrentAssets": 900,
        "NetCurrentAssetsLiabilities": 900,
        "TotalAssetsLessCurrentLiabilities": 1_000,
        "Equity": 1_000,
    }
    figures = read(facts).figures
    assert (figures["fixed_assets"], figures["total_assets"]) == (0, 1_000)


def test_two_untagged_lines_are_not_worked_back_from_one_subtotal():
    result = read({"CurrentAssets": 900, "TotalAssetsLessCurrentLiabilities": 5_000, "Equity": 5_000})
    assert (result.figures, result.balance_sheet_known) == ({}, False)


def test_a_charitys_other_income_is_not_counted_twice():
    result = read({"IncomeEndowments": 9_000, "OtherIncome": 400, "Expenditure": 7_500})
    assert result.figures == {"turnover": 9_000, "pre_tax_profit": 1_500}


def test_abridged_accounts_do_not_pass_for_full_ones():
    abridged = BALANCE_SHEET | {"GrossProfitLoss": 4_000_000, PROFIT: 900_000}
    assert read(abridged).doubts == ()
    assert "turnover is not tagged" in read(abridged | {"OtherOperatingIncomeFormat1": 500}).doubts[0]


def test_hidden_zeros_are_not_a_profit_and_loss_account():
    result = read(BALANCE_SHEET, hidden={"TurnoverRevenue": 0, PROFIT: 0})
    assert (result.figures.keys() & {"turnover", "pre_tax_profit"}, result.doubts) == (set(), ())


@pytest.mark.parametrize(("count", "expected"), [(85, 85), (3_100_000, None)])
def test_a_head_count_in_pounds_counts_unless_it_is_the_size_of_a_payroll(count, expected):
    result = edited(filing(FULL | {EMPLOYEES: count}), b'unitRef="people"', b'unitRef="money"')
    assert result.figures.get("employees") == expected


def test_profit_tagged_to_the_last_day_of_a_52_week_year_is_kept():
    content = filing(BALANCE_SHEET, last_year=INCOME).replace(b"2022-01-01", b"2023-01-01")
    assert edited(content, b"2022-12-31", b"2023-12-30").figures == FULL_FIGURES


@pytest.mark.parametrize(
    ("heading", "is_group"),
    [
        ("Consolidated Statement of Financial Activities (including income and expenditure account)", True),
        ("GROUP PROFIT AND LOSS ACCOUNT", True),
        ("Consolidated income statement of the parent, which is filed elsewhere", False),
    ],
)
def test_a_groups_income_statement_shows_that_the_accounts_are_a_groups(heading, is_group):
    assert read(printed=[heading, "Balance sheets"]).consolidated == is_group


def test_headings_in_pounds_outweigh_a_summary_in_millions():
    assert read(printed=["£m", "2023 £", "£ £"]).doubts == ()


@pytest.mark.parametrize(
    ("text", "transform"),
    [
        ("2 March 2023", "date-day-monthname-year-en"),
        ("2 nd Mar, 2023", "datelonguk"),
        ("March 2, 2023", "date-monthname-day-year-en"),
        ("2.3.23", "date-day-month-year"),
        ("03/02/2023", "datemonthdayyear"),
        ("3/2/23", "dateslashus"),
        ("2023/03/02", "date-year-month-day"),
    ],
)
def test_dates_are_read_in_every_registrys_formats(text, transform):
    content = filing(texts={"StartDateForPeriodCoveredByReport": text})
    result = edited(content, f">{text}<".encode(), f' format="ixt:{transform}">{text}<'.encode())
    assert result.period_start == date(2023, 3, 2)


def test_a_date_without_its_day_is_not_guessed():
    assert read(texts={"StartDateForPeriodCoveredByReport": "March 2023"}).period_start == date(2023, 1, 1)


def test_an_unreadable_date_does_not_let_last_year_stand_in():
    result = read({}, last_year=FULL, texts={"BalanceSheetDate": "year end"})
    assert (result.period_end, result.figures) == (date(2023, 12, 31), {})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("SC 12345", "SC012345"),
        ("Company No. 54321", "00054321"),
        ("01234567 (England and Wales)", "01234567"),
    ],
)
def test_a_company_number_is_found_among_its_words(text, expected):
    assert read(number=text).reference == expected


@pytest.mark.parametrize("written", [b"Caf&eacute;&nbsp;Ltd", b"Caf\xe9 Ltd"], ids=["no DTD", "Windows"])
def test_characters_that_strict_xml_forbids_are_read(written):
    content = filing(name="NAME", printed=())
    assert edited(content, b"NAME", written).name == "Café Ltd"


def test_a_name_runs_on_through_its_continuations_even_if_they_loop():
    rest = b'<ix:continuation id="a" continuedAt="a"><ix:exclude>Page 2</ix:exclude>Ltd</ix:continuation>'
    content = filing(name="Mill").replace(b"</body>", rest + b"</body>")
    assert edited(content, b">Mill<", b' continuedAt="a">Mill<').name == "Mill Ltd"


def test_funds_tagged_as_credits_keep_the_sign_of_net_assets():
    result = read(FULL | {key: -value for key, value in FULL.items() if key.startswith("Equity")})
    assert (result.figures, result.doubts) == (FULL_FIGURES, ())


def test_retained_profit_beside_negative_funds_needs_proof():
    result = read({"CurrentAssets": 100, SOON: 900, "Equity": -800, RETAINED: 900})
    assert "funds are negative" in result.doubts[0]
    assert "retained_earnings" not in result.figures


def test_untagged_minority_interests_are_not_left_in_the_funds():
    result = read(marked(FULL | {"ProfitLossAttributableToNon-controllingInterests": 70_000}))
    assert "minority interests" in result.doubts[0]
    assert "shareholders_funds" not in result.figures
