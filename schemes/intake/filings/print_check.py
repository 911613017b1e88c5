"""Checks a year's tagged figures against its printed statements, and fills their gaps from them."""

from datetime import date

from schemes.intake import printed
from schemes.intake.filings import concepts
from schemes.intake.filings.assets import ASSETS_FOR_SALE, LIABILITIES_FOR_SALE, held_for_sale
from schemes.intake.filings.balance_sheet import minority_interests
from schemes.intake.filings.identity import WEEK
from schemes.intake.filings.ledger import BALANCE_SHEET, ROUNDING, Amount
from schemes.intake.filings.year import Year
from scoring.facts import FIGURES

#: The sheet is not known without each of these that it has.
TOTALS = frozenset({"fixed_assets", "current_assets", "current_liabilities", "shareholders_funds"})
#: The rest of the sheet, which is taken from the print only where one of the two adds up.
SHEET = TOTALS | {
    "cash",
    "debtors",
    "intangible_assets",
    "total_assets",
    "trade_creditors",
    "long_term_liabilities",
    "retained_earnings",
    "capital_employed",
}


def printed_year(statements: printed.Statements | None, end: date) -> printed.Year | None:
    years = statements.years if statements else ()
    return next((year for year in years if year.period_end and abs(year.period_end - end) <= WEEK), None)


def proves_sheet(shown: printed.Year | None) -> bool:
    return bool(
        shown
        and shown.balance_sheet_adds_up
        and "shareholders_funds" in shown.figures
        and shown.figures.keys() & {"current_assets", "total_assets"}
    )


def add_print(year: Year, shown: printed.Year, scale: int) -> None:
    """Both must be of the same entity, and in the same currency."""
    findings = year.findings
    rests_on_print = not year.is_sheet_known and proves_sheet(shown) and findings.lacks(BALANCE_SHEET)
    if rests_on_print:
        year.is_sheet_known = True
        findings.supply(BALANCE_SHEET)
    for name, figure in shown.figures.items():
        if findings.is_disputed(name) or (name in SHEET and not year.is_sheet_known):
            continue
        amount, tagged = Amount(figure.value, figure.origin), findings.figures.get(name)
        tolerance = 0.5 if name == "employees" else ROUNDING * max(scale, year.ledger.unit)
        if tagged is None or (name == "other_income" and amount.value > tagged.value):
            # Other income is a sum of lines, of which only some may be tagged.
            findings.keep(name, amount)
            findings.supply(name)
        elif _must_agree(name, year) and all(
            abs(abs(tagged.value - amount.value) - beside) > tolerance
            for beside in _beside_subtotal(name, year)
        ):
            del findings.figures[name]
            year.is_sheet_known &= name not in TOTALS
            findings.question(
                name,
                f"{FIGURES[name]} is {tagged.value:,.0f} by its tags, but {amount.value:,.0f} as printed.",
            )
    for name, doubt in shown.left_out.items():
        if name not in findings.figures.keys() | findings.questioned and year.is_sheet_known:
            year.unread[name] = doubt
    if rests_on_print:
        findings.doubts += [doubt for doubt in shown.doubts if doubt not in shown.left_out.values()]


def _beside_subtotal(name: str, year: Year) -> list[float]:
    """What a figure may differ by from its printed line, which may have others beside it."""
    if name == "shareholders_funds":
        # The print gives total equity where it cannot tell which lines are not the owners'.
        owners = year.findings.figures[name].value
        is_shared = minority_interests(year.ledger) or year.ledger.first(concepts.OWNERS_EQUITY)
        totals = year.ledger.readings(concepts.EQUITY + concepts.NET_ASSETS) if is_shared else []
        return [0.0, *(abs(total.value - owners) for total in totals)]
    if name == "retained_earnings" and not year.ledger.first(concepts.RETAINED_EARNINGS):
        return [0.0, *(abs(result.value) for result in year.ledger.readings(concepts.RETAINED_PARTS[1]))]
    held = {
        "current_assets": ASSETS_FOR_SALE,
        "current_liabilities": LIABILITIES_FOR_SALE,
        "capital_employed": LIABILITIES_FOR_SALE,
    }.get(name)
    if held is None:
        return [0.0]
    return [0.0, *year.ledger.sizes(held), *(amount.value for amount in held_for_sale(year.ledger, held))]


def _must_agree(name: str, year: Year) -> bool:
    if name == "other_income":
        return "turnover" not in year.findings.figures  # Part of it may be tagged only in a note.
    return name != "dividends_paid"  # Those declared in a year need not be those paid in it.
