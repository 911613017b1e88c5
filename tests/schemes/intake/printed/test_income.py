import pytest

from tests.schemes.intake.printed.sketches import INCOME, NOTES, SHEET, changed, read, values


def test_a_loss_printed_without_brackets_takes_its_sign_from_the_sum():
    year = read("""
Income statement for the year ended 31 March 2025
                                                  2025
                                                     £
Turnover                                        41,000
Cost of sales                                   29,500
Gross profit                                    11,500
Administrative expenses                         18,200
Loss before taxation                             6,700
""").years[0]
    assert values(year) == {"turnover": 41_000, "pre_tax_profit": -6_700}


def test_the_total_column_is_taken_from_beside_exceptional_items():
    latest, before = read("""
Income statement for the year ended 31 March 2025
                                      2025                     2024
                     Underlying   Exceptional      Total      Total
                             £m            £m         £m         £m
Revenue                     910             -        910        850
Operating costs           (800)          (45)      (845)      (790)
Profit before tax           110          (45)         65         60
""").years
    assert (values(latest)["pre_tax_profit"], values(before)["pre_tax_profit"]) == (65e6, 60e6)


def test_a_charitys_profit_is_before_its_investment_gains():
    statements = read("""
Statement of financial activities for the year ended 31 March 2025
                           Unrestricted   Restricted      Total      Total
                                                           2025       2024
                                      £            £          £          £
Income from:
Donations                        50,000       20,000     70,000     66,000
Investments                       4,000                   4,000      3,500
Total income                     54,000       20,000     74,000     69,500
Expenditure on:
Charitable activities            61,000       18,000     79,000     60,000
Total expenditure                61,000       18,000     79,000     60,000
Net gains on investments          9,000            -      9,000      (700)
Net income                        2,000        2,000      4,000      8,800
""")
    assert statements.is_charity
    assert values(statements.years[0]) == {"turnover": 74_000, "pre_tax_profit": -5_000}


def test_a_partnerships_profit_is_after_members_pay_charged_as_an_expense():
    year = read("""
Profit and loss account for the year ended 31 March 2025
                                                                           2025
                                                                              £
Turnover                                                                900,000
Administrative expenses                                               (520,000)
Profit for the year before members' remuneration and profit shares      380,000
Members' remuneration charged as an expense                           (150,000)
Profit for the year available for discretionary division                230,000
""").years[0]
    assert values(year)["pre_tax_profit"] == 230_000


def test_other_income_is_left_out_beside_a_credit_that_is_not_understood():
    year = read(changed(INCOME, "Interest receivable", "Sundry credits")).years[0]
    assert "'Sundry credits'" in year.left_out["other_income"]


def test_trade_creditors_are_not_taken_from_a_note_that_is_not_the_sheets():
    other = changed(changed(NOTES, "1,140", "1,040"), "1,960", "1,860")
    assert "trade_creditors" in read(SHEET, other).years[0].left_out


def test_a_head_count_in_a_sentence_is_read_for_both_years():
    note = "The average number of employees during the year\nwas 1,204 (2024: 1,187)."
    assert [values(year)["employees"] for year in read(SHEET, note).years] == [1204, 1187]
    assert "employees" in read(SHEET, note, confidence=0.6).years[0].left_out


def statement(*lines, note=""):
    rows = [("", "2025"), ("", "£"), ("Turnover", "900,000"), *lines]
    table = "\n".join(f"{label:<40}{amount:>12}" for label, amount in rows)
    return read(f"Income statement for the year ended 31 March 2025\n{note}\n{table}").years[0]


@pytest.mark.parametrize(
    ("below", "profit"),
    [
        ([("UK corporation tax", "(70,000)")], 380_000),
        ([("Corporation tax", "(50,000)"), ("Deferred tax", "(20,000)")], 380_000),
        ([("Taxation", "(50,000)"), ("Minority interests", "(20,000)")], None),
    ],
)
def test_all_the_tax_is_added_back_or_the_profit_is_left_out(below, profit):
    year = statement(("Administrative expenses", "(520,000)"), *below, ("Profit for the year", "310,000"))
    assert values(year).get("pre_tax_profit") == profit
    assert ("pre_tax_profit" in year.left_out) == (profit is None)


def test_one_of_two_lines_of_staff_costs_does_not_pass_for_both():
    costs = [("Staff costs", "(300,000)"), ("Gross profit", "600,000"), ("Staff costs", "(100,000)")]
    assert "employee_remuneration" in statement(*costs, ("Profit before tax", "500,000")).left_out


def test_amounts_rounded_to_the_nearest_thousand_may_be_written_in_full():
    lines = ("Administrative expenses", "(520,000)"), ("Profit before tax", "380,000")
    assert values(statement(*lines, note="Rounded to the nearest thousand"))["turnover"] == 900_000


def test_a_note_under_a_bare_pound_sign_is_not_in_pounds_where_the_statements_are_in_thousands():
    sheet, notes = (each.replace("£'000", "    £") for each in (SHEET, NOTES))
    year = read(sheet.replace("March 2025\n", "March 2025\n(in thousands)\n"), notes).years[0]
    assert values(year)["cash"] == 455_000
    assert "employee_remuneration" in year.left_out


@pytest.mark.parametrize("label", ["Profit before tax", "Pre-tax profit"])
def test_an_operating_profit_before_tax_gives_way_to_the_profit_after_interest(label):
    operating = ("Administrative expenses", "(520,000)"), ("Operating profit before tax", "380,000")
    year = statement(*operating, ("Interest payable", "(80,000)"), (label, "300,000"))
    assert values(year)["pre_tax_profit"] == 300_000


@pytest.mark.parametrize(
    "note",
    [
        "The average number of employees earning over £60,000 was 3 (2024: 2).",
        "The average number of employees in the pension scheme was 12 (2024: 14).",
        NOTES.replace("number of employees was", "monthly number of members was"),
    ],
    ids=["higher paid", "scheme members", "partners"],
)
def test_a_count_of_some_people_is_not_the_head_count(note):
    assert "employees" not in values(read(SHEET, note).years[0])
