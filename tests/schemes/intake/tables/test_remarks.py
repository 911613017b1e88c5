"""Titles and notes that bear on what the amounts mean."""

import pytest

from tests.schemes.intake.reading import refused, values, warnings, workbook

UPRIGHT = "reference,period_end,turnover\nA1,2024-03-31,12400"
SIDEWAYS = "reference,A1\nperiod_end,2024-03-31\nturnover,12400\ncash,5"
#: Each with the row that the text is on.
PLACES = [
    (f'"{{}}"\n{UPRIGHT}', 1),
    (f'{UPRIGHT}\n"{{}}"', 3),
    (f'"{{}}"\n{SIDEWAYS}', 1),
    (f'{SIDEWAYS}\n"{{}}"', 5),
    (f'{SIDEWAYS}\nNB,"{{}}"', 5),
]
IN_EUROS = "reference,period_end,currency,exchange_rate,turnover\nA1,2024-03-31,EUR,0.85,12400"


@pytest.mark.parametrize(
    "text",
    [
        "Rounded to the nearest thousand",
        "In sterling, to the nearest £1,000",
        "To the nearest £1 million",
        "Amounts x 1000",
    ],
)
def test_rounding_that_leaves_the_units_unclear_is_refused(text):
    for layout, row in PLACES:
        assert f"row {row}: " in (message := refused(layout.format(text)))
        assert "whether the amounts are written in full" in message


@pytest.mark.parametrize(("units", "turnover"), [("£", 12_400), ("£000", 12_400_000)])
def test_rounding_is_no_matter_where_the_units_are_given(units, turnover):
    content = "Rounded to the nearest thousand\n" + UPRIGHT.replace("turnover", f"turnover ({units})")
    assert values("accounts", content)[0]["turnover"] == turnover


@pytest.mark.parametrize(
    ("units", "multiple"),
    [*((each, 1e3) for each in ("TEUR", "kEUR", "T€", "Tsd. EUR")), ("MEUR", 1e6), ("Mio. €", 1e6)],
)
def test_continental_units_are_read(units, multiple):
    for content in (f"Accounts, all {units}\n{IN_EUROS}", IN_EUROS.replace("turnover", f"turnover {units}")):
        assert values("accounts", content)[0]["turnover"] == 12_400 * multiple
    assert "marked as EUR" in refused(f"Accounts in {units}\n{UPRIGHT}")


@pytest.mark.parametrize(
    "text", ["All amounts are in euros", "Stated in Swiss francs", "The reporting currency is the US dollar"]
)
def test_a_foreign_currency_that_no_row_has_is_refused(text):
    for layout, _ in PLACES:
        assert "currency" in refused(layout.format(text))
    assert "file1.csv, row 3: " in refused(f"{UPRIGHT}\n{text}")


def test_a_sheets_name_is_checked_too():
    content = workbook(**{"In yen": [line.split(",") for line in UPRIGHT.splitlines()]})
    assert "sheet In yen: " in refused(content, name="book.xlsx")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("Converted from US dollars", "names another currency"),
        ("Cash includes €40,000", "names another currency"),
        ("Unit of measure is one thousand", "may give units"),
    ],
)
def test_a_mere_mention_gets_a_warning(text, doubt):
    for layout, row in PLACES:
        assert values("accounts", layout.format(text))[0]["turnover"] == 12_400
        assert f"row {row}: This {doubt}" in warnings(layout.format(text))


@pytest.mark.parametrize("text", ["To the nearest pound", "After a £5 million loan", "Tzar Europe Ltd"])
def test_other_titles_pass(text):
    assert warnings(f"{text}\n{UPRIGHT}") == ""


def test_a_note_may_repeat_the_currency_of_the_rows():
    assert "currency" not in warnings(f"{IN_EUROS}\nAll amounts are in euros")


@pytest.mark.parametrize("currency", ["€", "$", "EUR"])
def test_a_foreign_currency_in_a_heading_is_not_taken_for_pounds(currency):
    assert "but the row is in GBP" in refused(UPRIGHT.replace("turnover", f"turnover ({currency})"))


@pytest.mark.parametrize("currency", ["£", "GBP"])
def test_a_heading_in_pounds_under_a_title_in_thousands_is_refused(currency):
    content = "In thousands\n" + UPRIGHT.replace("turnover", f"turnover ({currency})")
    assert f"row 2, column turnover ({currency}): The sheet says thousands" in refused(content)
