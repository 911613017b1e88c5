"""A loss is never dropped and never read as a profit, and a table never scores with no money read."""

import pytest

from tests.schemes.intake.reading import read, refused, values, warnings, workbook


def upright(lines):
    """`lines` has each heading's cells, the latest year first."""
    rows = zip(("2024-03-31", "2023-03-31"), *lines.values(), strict=False)
    return "\n".join([",".join(["reference,period_end", *lines]), *(",".join(["A", *row]) for row in rows)])


def sideways(lines):
    years = ["31 March 2024", "31 March 2023"][: len(next(iter(lines.values())))]
    rows = [["Company number", "A"], ["Year end", *years], *([key, *cells] for key, cells in lines.items())]
    return "\n".join(map(",".join, rows))


def by_year(lines):
    cells = {
        f"{heading} {year}": cell
        for heading, row in lines.items()
        for year, cell in zip((2024, 2023), row, strict=False)
    }
    return f"reference,Year end,{','.join(cells)}\nA,31/03/2024,{','.join(cells.values())}"


every_layout = pytest.mark.parametrize("layout", [upright, sideways, by_year])
CASH = {"Cash": ("7", "8")}


def figures(content, name):
    return [each[name] for each in values("accounts", content)]


@every_layout
@pytest.mark.parametrize("cells", [("50", "30"), ("(50)", "-30")])
@pytest.mark.parametrize(
    ("heading", "figure"),
    [
        ("Loss before tax", "pre_tax_profit"),
        ("(Loss) before taxation", "pre_tax_profit"),
        ("loss_before_tax", "pre_tax_profit"),
        ("Pre-tax losses", "pre_tax_profit"),
        ("Loss on ordinary activities before taxation", "pre_tax_profit"),
        ("Deficit before tax", "pre_tax_profit"),
        ("Net liabilities", "shareholders_funds"),
        ("Shareholders' deficit", "shareholders_funds"),
        ("Accumulated losses", "retained_earnings"),
    ],
)
def test_an_amount_headed_as_a_loss_is_negative_however_it_is_signed(layout, cells, heading, figure):
    content = layout(CASH | {heading: cells})
    assert figures(content, figure) == [-50, -30]
    assert ("were read as losses" in warnings(content)) == (cells[0] == "50")


@every_layout
@pytest.mark.parametrize(
    ("heading", "figure"),
    [
        ("(Loss)/profit before tax", "pre_tax_profit"),
        ("Profit/(loss) before tax", "pre_tax_profit"),
        ("(Deficit)/surplus before tax", "pre_tax_profit"),
        ("Net (liabilities)/assets", "shareholders_funds"),
        ("Shareholders' (deficit)/funds", "shareholders_funds"),
        ("Shareholders' funds/(deficit)", "shareholders_funds"),
        ("Retained earnings/(accumulated losses)", "retained_earnings"),
    ],
)
def test_a_heading_for_either_result_keeps_each_sign(layout, heading, figure):
    assert figures(layout(CASH | {heading: ("(50)", "30")}), figure) == [-50, 30]


@every_layout
def test_both_signs_under_a_loss_heading_are_refused(layout):
    assert "both positive and negative" in refused(layout(CASH | {"Loss before tax": ("(50)", "30")}))


@every_layout
@pytest.mark.parametrize(
    "heading",
    [
        "Loss",
        "Deficit",
        "(Loss)/profit",
        "Loss/(profit) before tax",
        "(Profit)/loss before tax",
        "Loss for the year",
        "Operating loss",
        "Net expenditure",
        "Net liabilities/(assets)",
        "Net liabilities including pension deficit",
        "Negative equity",
        "Deficit on reserves",
    ],
)
def test_an_unclear_loss_draws_a_request_for_its_sign(layout, heading):
    message = refused(layout(CASH | {heading: ("50", "30")}), name="mill.csv")
    assert message.startswith("mill.csv, row ")
    assert heading in message
    assert "as a negative number" in message


@every_layout
def test_an_unclear_loss_is_left_out_only_where_the_figure_is_given_too(layout):
    content = layout({"Profit before tax": ("-40", "-20"), "Loss for the year": ("50", "30")})
    assert figures(content, "pre_tax_profit") == [-40, -20]
    assert "so it was left out" in warnings(content)
    assert "negative number" in refused(layout(CASH | {"Profit before tax": ("", "9"), "Loss": ("50", "")}))


def test_a_year_that_gives_only_an_unclear_loss_is_not_passed_over():
    content = "reference,Year end,Loss 2024,Profit before tax 2023\nA,31 March,50,9"
    assert "'Loss 2024' may show a loss" in refused(content)


@every_layout
@pytest.mark.parametrize("heading", ["Scheme funding deficit", "Loss on disposal", "Net current liabilities"])
def test_a_loss_that_is_not_the_result_is_only_left_out(layout, heading):
    assert "so it was left out" in warnings(layout(CASH | {heading: ("50", "30")}))


@every_layout
@pytest.mark.parametrize(
    "pair", [("Profit before tax", "Loss before tax"), ("Net assets", "Net liabilities")]
)
def test_a_profit_column_beside_a_loss_column_is_refused(layout, pair):
    assert "Join them" in refused(layout(dict(zip(pair, [("", "9"), ("50", "")], strict=True))))


def test_a_loss_takes_its_units_and_leaves_nil_and_blank_alone():
    rows = [["reference", "period_end", "Loss before tax (£'000)"]]
    rows += [[reference, "2024-03-31", cell] for reference, cell in (("A", 53), ("B", 0), ("C", None))]
    found = values("accounts", workbook(Accounts=rows), name="a.xlsx")
    assert [str(each["pre_tax_profit"]) for each in found] == ["-53000.0", "0.0", "None"]


def test_a_schemes_deficit_is_still_its_underfunding():
    assert values("schemes", "scheme,liabilities,Deficit\nS,100,20")[0]["underfunding"] == 20


@pytest.mark.parametrize("layout", [upright, sideways])
@pytest.mark.parametrize("known", [{}, {"Employees": ("4", "5")}, {"Cash": ("", "")}])
def test_accounts_with_no_money_read_are_refused_with_the_headings_left_out(layout, known):
    message = refused(layout({"Umsatz": ("900", "800"), "Takings": ("£5", "6")} | known), name="mill.csv")
    assert message.startswith("mill.csv, row ")
    assert "No amount of money was read" in message
    assert "'Umsatz', 'Takings'" in message


def test_years_in_headings_with_only_a_head_count_read_are_refused():
    assert "'Umsatz 2024'" in refused(by_year({"Employees": ("4", "5"), "Umsatz": ("900", "800")}))


def test_a_column_of_words_is_not_taken_for_money():
    assert read("reference,period_end,employees,Auditor\nA,2024-03-31,4,Smith and Co").rows["accounts"]


def test_a_pension_deficit_in_brackets_beside_bracketed_creditors_is_no_surplus():
    lines = CASH | {"Current liabilities": ("(9)", "(8)"), "Dividends paid": ("(2)", "(1)")}
    content = sideways(lines | {"Pension liability": ("(50)", "(30)")})
    assert figures(content, "pension_deficit") == [50, 30]
    assert figures(content, "dividends_paid") == [2, 1]
    assert "which years had a deficit" in refused(sideways(lines | {"Pension liability": ("(50)", "30")}))
    assert "read as a surplus" in warnings(sideways(CASH | {"Pension deficit": ("(50)", "30")}))
