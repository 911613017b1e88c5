from tests.schemes.intake.printed.sketches import IFRS, INCOME, SHEET, changed, read, values


def test_the_groups_columns_are_taken_from_beside_the_companys():
    statements = read(IFRS)
    millions = {
        "cash": 24.6, "debtors": 88.4, "current_assets": 113, "fixed_assets": 197, "intangible_assets": 150.7,
        "total_assets": 322, "trade_creditors": 51.5, "current_liabilities": 58,
        "long_term_liabilities": 106.2, "shareholders_funds": 104.2, "retained_earnings": 54.2,
        "pension_deficit": 22.3,
    }  # fmt: skip
    assert values(statements.years[0]) == {name: round(value * 1e6) for name, value in millions.items()}
    assert (statements.consolidated, statements.currency) == (True, "USD")
    assert statements.years[0].doubts == ()


def test_the_groups_sheet_is_taken_though_the_companys_comes_first():
    company = SHEET.replace("Balance", "Company balance").replace("£'000", "    £")
    statements = read(company, SHEET.replace("Balance", "Group balance"))
    assert statements.years[0].figures["cash"].page == 2


def test_the_parents_sheet_never_stands_in_for_the_groups():
    year = read(INCOME.replace("Profit and", "Consolidated profit and"), SHEET).years[0]
    assert "cash" not in year.figures
    assert "No balance sheet of the group" in year.doubts[0]


def test_liabilities_need_no_brackets():
    bare = SHEET.replace("(", " ").replace(")", " ")
    assert values(read(bare).years[0]) == values(read(SHEET).years[0])


def test_a_pension_surplus_is_a_negative_deficit():
    sheet = changed(changed(SHEET, "Pension liability", "Pension asset"), "(800)", "800")
    sheet = changed(sheet.replace("3,415", "5,015"), "2,915", "4,515")
    figures = values(read(sheet).years[0])
    assert (figures["pension_deficit"], figures["long_term_liabilities"]) == (-800_000, 1_200_000)


def test_a_sheet_may_run_over_two_pages():
    first, second = SHEET.split("Capital and reserves")
    assert values(read(first, f"Capital and reserves{second}").years[0]) == values(read(SHEET).years[0])


PARTNERSHIP = """
Balance sheet at 30 June 2025
                                                                  2025
                                                                     £
Current assets
Cash at bank                                                    48,000
Creditors: amounts falling due within one year                 (6,000)
Net assets attributable to members                              42,000
Represented by:
Loans and other debts due to members within one year
Other amounts                                                   30,000
Members' other interests
Members' capital classified as equity                           12,000
                                                                42,000
"""


def test_what_a_partnership_owes_its_members_is_a_liability():
    figures = values(read(PARTNERSHIP).years[0])
    assert (figures["shareholders_funds"], figures["current_liabilities"]) == (12_000, 36_000)


def test_a_line_that_is_not_printed_is_nil_only_where_the_totals_prove_it():
    assert values(read(PARTNERSHIP).years[0])["long_term_liabilities"] == 0
    lost = "\n".join(
        line for line in SHEET.splitlines() if "due after" not in line and "more than" not in line
    )
    year = read(lost).years[0]
    assert "long_term_liabilities" not in year.figures
    assert year.balance_sheet_adds_up is False


def test_a_liability_that_is_not_understood_raises_a_doubt():
    year = read(changed(SHEET, "Provisions for liabilities", "Debenture stock")).years[0]
    assert "'Debenture stock'" in year.left_out["long_term_liabilities"]


def test_clients_money_is_not_the_companys_cash():
    assert values(read(changed(SHEET, "Stocks", "Cash in client accounts")).years[0])["cash"] == 455_000


def test_a_loan_from_the_pension_scheme_is_a_debt_and_no_deficit():
    sheet = changed(IFRS, "Borrowings", "Pension scheme loan")
    assert values(read(sheet).years[0]) == values(read(IFRS).years[0])
