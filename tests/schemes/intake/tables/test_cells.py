from datetime import date

import pytest

from tests.schemes.intake.reading import refused, values, warnings


def accounts(column, cell):
    return f'reference,filed_on,period_end,{column}\nA,,2024-03-31,"{cell}"'


def entity(column, cell):
    return f'reference,{column}\nA,"{cell}"'


@pytest.mark.parametrize(
    ("cell", "amount"),
    [
        ("£1,234", 1234),
        ("(1,234)", -1234),
        ("£(1,234.50)", -1234.5),
        ("(£1,234)", -1234),
        ("-£1,234", -1234),
        ("\N{MINUS SIGN}12", -12),
        ("1234-", -1234),
        ("1\N{NO-BREAK SPACE}234 567", 1234567),
        ("1.2E+06", 1200000),
        ("£1.005m", 1005000),
        ("12 GBP", 12),
        ("-", 0),
        ("£ \N{EN DASH} ", 0),
        ("nil", 0),
        ("4.5E-13", 0),
        ("N/A", None),
        (" ", None),
    ],
)
def test_amounts_are_read_as_people_write_them(cell, amount):
    assert values("accounts", accounts("cash", cell))[0]["cash"] == amount


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("12%", "percentage"),
        ("NaN", "not a number"),
        ("inf", "not a number"),
        ("1_000", "not a number"),
        ("(12", "not a number"),
        ("-(12)", "not a number"),
        ("1e999", "not a believable"),
        ("12,34", "out of place"),
        ("1.234,5", "out of place"),
        ("€500", "marked as EUR, but the row is in GBP"),
    ],
)
def test_a_doubtful_amount_is_refused(cell, cause):
    message = refused(accounts("cash", cell))
    assert message.startswith("file1.csv, row 2, column cash: ")
    assert cause in message


def test_a_semicolon_file_may_use_decimal_commas_throughout():
    (row,) = values("accounts", "reference;period_end;cash;debtors\nA;2024-03-31;1.234;1.234,5")
    assert (row["cash"], row["debtors"]) == (1234, 1234.5)


@pytest.mark.parametrize(("cells", "cause"), [("1.234;5", "could mean 1234"), ("1,5;2.5", "decimal comma")])
def test_an_unclear_decimal_mark_is_refused(cells, cause):
    assert cause in refused(f"reference;period_end;cash;debtors\nA;2024-03-31;{cells}")


@pytest.mark.parametrize(
    "cell",
    [
        *("2024-03-05", "05/03/2024", "5/3/24", "05.03.2024", "5 March 2024", "5th Mar 2024", "05-Mar-24"),
        *("March 5, 2024", "Tuesday, 5 March 2024", "20240305", "45356", "05/03/2024 00:00"),
        *("2024-03-05T00:00:00Z", "2024/03/05"),
    ],
)
def test_dates_are_read_with_the_day_first(cell):
    assert values("entities", entity("insolvent_on", cell))[0]["insolvent_on"] == date(2024, 3, 5)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("03/31/2024", "month before the day"),
        ("31/02/2024", "not a day in the calendar"),
        ("2024", "does not give the day"),
        ("Mar-24", "does not give the day"),
        ("yes", "not a date"),
        ("0001-01-01", "not a believable date"),
    ],
)
def test_a_doubtful_date_is_refused(cell, cause):
    assert cause in refused(entity("insolvent_on", cell))


@pytest.mark.parametrize(
    ("column", "cell", "value"),
    [
        ("country", "uk", "GB"),
        ("country", "Scotland", "GB"),
        ("country", "Germany", "DE"),
        ("country", "NA", "NA"),
        ("country", "", "GB"),
        ("sic_code", "1110", "01110"),
        ("sic_code", "6201", "6201"),
        ("sic_code", "49410 - Freight", "49410"),
        ("not_for_profit", "TRUE", True),
        ("not_for_profit", "", False),
        ("parent", "1234567.0", "01234567"),
        ("parent", "'01234567", "01234567"),
        ("parent", "None", None),
        ("credit_model_grade", "BBB\N{MINUS SIGN}", "bbb-"),
        ("scorecard", "-", None),
        ("name", " Alder\n Ltd", "Alder Ltd"),
    ],
)
def test_codes_and_words_take_one_form(column, cell, value):
    assert values("entities", entity(column, cell)) == [{"reference": "A", column: value}]


@pytest.mark.parametrize(
    ("column", "cell", "cause"),
    [
        ("country", "ZZ", "not a country"),
        ("not_for_profit", "maybe", "not yes or no"),
        ("parent", "1.23E+11", "rounded"),
        ("scorecard", "2.5", "whole number"),
        ("scorecard", "12", "from 1 to 11"),
        ("name", "x" * 256, "at most 255"),
    ],
)
def test_a_bad_code_or_word_is_refused(column, cell, cause):
    assert cause in refused(entity(column, cell))


def test_choices_are_read_in_everyday_words():
    (row,) = values("ratings", "Company No.,Agency,Type,Rating\n1,Moody's,Senior Unsecured,BAA1 (stable)")
    assert (row["agency"], row["kind"], row["rating"]) == ("moodys", "senior_unsecured", "Baa1")
    assert "not one of: sp, moodys, fitch" in refused("reference,agency,rating\nA,DBRS,A")


def test_units_in_a_heading_do_not_settle_a_decimal_mark():
    table = "reference;period_end;Cash £'000\nA;2024-03-31;"
    assert "Write it as 12400 or as 12.4000" in refused(f"{table}12.400")
    assert values("accounts", f"{table}12.4000")[0]["cash"] == 12_400


@pytest.mark.parametrize(
    ("rows", "parent"), [("A,F", "F"), ("A,N\nN,", "N"), ("A,N", None), ("A,No", None), ("A,0", None)]
)
def test_a_parent_of_one_letter_is_an_id_unless_it_can_only_mean_no(rows, parent):
    assert values("entities", f"reference,parent\n{rows}")[0]["parent"] == parent


def test_a_parent_of_yes_is_reported():
    assert "not as a yes" in warnings(entity("parent", "Yes"))


def test_a_detail_given_as_unknown_beside_accounts_states_nothing():
    table = "reference,period_end,cash,country,not_for_profit\nA,2024-03-31,1,n/a,-"
    assert values("entities", table) == []
