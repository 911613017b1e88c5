"""What a person must look at before a PDF's figures are used."""

from collections.abc import Mapping, Sequence

from schemes.intake import printed
from schemes.intake.printed import sheet_labels, staff
from schemes.intake.printed.income import TURNOVER
from schemes.intake.printed.labels import key_of, pattern
from schemes.intake.printed.phrases import phrases_of
from scoring.facts import FIGURES

#: Every balance sheet has these, or shows by its totals that they are nil.
ON_EVERY_SHEET = (
    "current_assets",
    "fixed_assets",
    "current_liabilities",
    "long_term_liabilities",
    "shareholders_funds",
)
#: The line that shows the accounts to have each of these figures.
SIGNS = {
    "turnover": pattern(
        f"{TURNOVER.pattern} | ^cost of sales $ | ^income $ | ^gross (?:revenue|turnover|income)"
    ),
    "employee_remuneration": pattern(f"{staff.WAGES.pattern} | ^social security costs"),
    "cash": sheet_labels.CASH,
    "debtors": sheet_labels.DEBTORS,
    "retained_earnings": sheet_labels.RETAINED,
    "trade_creditors": sheet_labels.TRADE_CREDITORS,
}
#: Nothing depends on last year's, so nobody is asked to look at them.
UNSCORED = {"dividends_paid", "other_income"}


def left_out_of(year: printed.Year, pages: Sequence[printed.Page], is_small: bool) -> dict[str, str]:
    left_out = {**year.left_out, **silences(year, pages, is_small)}
    # It only ever stands in for turnover, so beside turnover it is not worth a person's time.
    if "turnover" in year.figures and year.figures["turnover"].value:
        left_out.pop("other_income", None)
    return left_out


def silences(year: printed.Year, pages: Sequence[printed.Page], is_small: bool) -> dict[str, str]:
    """Figures that the accounts have, or should have, and whose line was not made out at all."""
    first = min((found.page for found in year.figures.values()), default=1)
    rows = [(page.number, phrases_of(row)) for page in pages if page.number >= first for row in page.rows]
    lines = [
        (number, key_of(phrase.text))
        for number, row in rows
        if len(row) > 1 and row[-1].value
        for phrase in row[:1]
    ]
    seen = {figure: next((n for n, key in lines if sign.search(key)), None) for figure, sign in SIGNS.items()}
    doubts = {
        figure: f"{FIGURES[figure]}: page {page} shows this line, but it could not be read."
        for figure, page in seen.items()
        if page
    }
    expected = [*ON_EVERY_SHEET] if year.sums else []
    if not is_small:
        expected.append("pre_tax_profit")
        if "current_assets" in year.figures:
            expected.append("cash")
        has_staff = any(
            year.figures[f].value for f in ("employees", "employee_remuneration") if f in year.figures
        )
        if has_staff or "employee_remuneration" in doubts:
            expected += ["employees", "employee_remuneration"]
        owed = year.figures.get("current_liabilities")
        if owed and owed.value and ("turnover" in year.figures or "turnover" in doubts):
            expected.append("trade_creditors")
    for figure in expected:
        doubts.setdefault(figure, f"{FIGURES[figure]} could not be found.")
    return {
        figure: doubt
        for figure, doubt in doubts.items()
        if figure not in {*year.figures, *year.left_out}
        and not (is_small and figure in printed.UNFILED_IF_SMALL)
    }


def doubts_about(statements: printed.Statements, left_out: Mapping[str, str]) -> tuple[str, ...]:
    year, *earlier = statements.years
    doubts = [doubt for doubt in year.doubts if doubt not in year.left_out.values()]
    if statements.currency is None:
        doubts.append("The currency cannot be read, and is taken to be sterling.")
    if year.period_start is None:
        doubts.append("The start of the period cannot be read. Check whether the period is a year.")
    doubts += left_out.values()
    for before in earlier:
        doubts += _about_last_year(before, year, left_out)
    return tuple(dict.fromkeys(doubts))


def _about_last_year(before: printed.Year, year: printed.Year, left_out: Mapping[str, str]) -> list[str]:
    doubts = []
    if failing := sorted({done.page for done in before.sums if not done.holds}):
        doubts.append(f"Last year's figures do not add up on page {' and '.join(map(str, failing))}.")
    if unread := [FIGURES[f].lower() for f in before.left_out if f not in {*left_out, *UNSCORED}]:
        doubts.append(
            f"These of last year's figures could not be proved, and are left out: {', '.join(unread)}."
        )
    if before.period_end is None and year.period_start is None:
        doubts.append("Last year's figures are left out, as their date cannot be read.")
    return doubts
