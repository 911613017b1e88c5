"""The printed statements fill gaps in the tags, and check them."""

from schemes.intake.filings import read_filing
from tests.schemes.intake.filings.builder import FULL, FULL_FIGURES, GROUP_ACCOUNTS, filing, marked

INCOME = [
    ("Turnover", 12_000_000),
    ("Cost of sales", -8_000_000),
    ("Gross profit", 4_000_000),
    ("Administrative expenses", -3_100_000),
    ("Profit before taxation", 900_000),
    ("Tax on profit", -200_000),
    ("Profit for the financial year", 700_000),
]
SHEET = [
    ("Fixed assets", None),
    ("Intangible assets", 400_000),
    ("Tangible assets", 2_600_000),
    ("", 3_000_000),
    ("Current assets", None),
    ("Stocks", 500_000),
    ("Debtors", 1_700_000),
    ("Cash at bank and in hand", 800_000),
    ("", 3_000_000),
    ("Creditors: amounts falling due within one year", -1_900_000),
    ("Net current assets", 1_100_000),
    ("Total assets less current liabilities", 4_100_000),
    ("Creditors: amounts falling due after more than one year", -600_000),
    ("Provisions for liabilities", -150_000),
    ("Net assets", 3_350_000),
    ("Capital and reserves", None),
    ("Called up share capital", 50_000),
    ("Profit and loss account", 3_300_000),
    ("Shareholders' funds", 3_350_000),
]
PARENT = {"InvestmentsFixedAssets": 70_000, "FixedAssets": 70_000, "NetAssetsLiabilities": 70_000}
ON_THE_FACE = {
    name: value
    for name, value in FULL_FIGURES.items()
    if name not in {"employees", "employee_remuneration", "trade_creditors"}
}


def statement(title, lines, symbol):
    """Last year's amounts are half of this year's."""

    def cell(value):
        return "<td/>" if value is None else f"<td>{value:,}</td>" if value > 0 else f"<td>({-value:,})</td>"

    rows = "".join(
        f"<tr><td>{label}</td>{cell(value)}{cell(value and value // 2)}</tr>" for label, value in lines
    )
    heads = f"<tr><td/><td>2023</td><td>2022</td></tr><tr><td/><td>{symbol}</td><td>{symbol}</td></tr>"
    return f"<h2>{title}</h2><table>{heads}{rows}</table>"


def read_printed(facts, *, whose="", sheet=SHEET, symbol="£", **options):
    pages = statement(f"{whose}Profit and Loss Account for the year ended 31 December 2023", INCOME, symbol)
    pages += statement(f"{whose}Balance Sheet as at 31 December 2023", sheet, symbol)
    content = filing(facts, printed=(), **options).replace(b"</body>", f"{pages}</body>".encode())
    return read_filing("a.html", content)


def test_tags_that_agree_with_the_print_keep_their_origins():
    result = read_printed(FULL)
    assert (result.figures, result.doubts) == (FULL_FIGURES, ())
    assert result.origins["cash"] == "Tagged CashBankOnHand"


def test_a_group_that_tags_only_its_parent_is_read_from_the_print_for_both_years():
    result = read_printed(PARENT, whose="Consolidated ")
    assert (result.figures, result.consolidated, result.doubts) == (ON_THE_FACE, True, ())
    assert result.comparatives.figures == {name: value / 2 for name, value in ON_THE_FACE.items()}


def test_a_print_that_may_be_the_parents_never_fills_the_groups_gaps():
    result = read_printed(PARENT, choices=[GROUP_ACCOUNTS])
    assert (result.figures, result.balance_sheet_known, result.comparatives) == ({}, False, None)


def test_a_print_that_does_not_add_up_gives_no_balance_sheet():
    sheet = [(label, 9_350_000 if value == 3_350_000 else value) for label, value in SHEET]
    result = read_printed(PARENT, whose="Consolidated ", sheet=sheet)
    assert ("shareholders_funds" in result.figures, result.balance_sheet_known) == (False, False)


def test_an_untagged_line_is_taken_from_the_print():
    result = read_printed(marked(FULL | {"TurnoverRevenue": None}), whose="Consolidated ")
    assert (result.figures, result.doubts) == (FULL_FIGURES, ())


def test_a_tag_that_disagrees_with_the_print_is_doubted():
    result = read_printed(FULL | {"TurnoverRevenue": 7_000_000})
    assert result.doubts == ("Turnover is 7,000,000 by its tags, but 12,000,000 as printed.",)
    assert FULL_FIGURES.keys() - result.figures.keys() == {"turnover"}


def test_accounts_tagged_in_pounds_but_printed_in_dollars_are_read_as_printed():
    result = read_printed(FULL, symbol="$")
    assert (result.currency, result.figures["current_assets"]) == ("USD", 3_000_000)
    assert result.balance_sheet_known


def test_a_figure_that_is_lost_with_the_wrong_units_is_doubted():
    result = read_printed(FULL, symbol="$")
    assert "Trade creditors is tagged in the wrong units." in result.doubts
