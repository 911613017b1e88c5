"""Doubts about lines that the accounts show, or that their totals imply, but that were not read."""

import re

from schemes.intake.filings import concepts
from schemes.intake.filings.captions import caption
from schemes.intake.filings.concepts import Line
from schemes.intake.filings.ledger import Findings, Ledger
from schemes.intake.filings.revenue import KINDS
from schemes.intake.filings.year import Year
from schemes.intake.printed import UNFILED_IF_SMALL
from scoring.facts import FIGURES

#: For each figure, what else shows that the accounts have such a line: tags, and its caption.
SIGNS: dict[str, tuple[Line, re.Pattern[str]]] = {
    "turnover": ((), caption(r"^(?:total\s|group\s)?(?:turnover|revenue)")),
    "pre_tax_profit": (
        (),
        caption(r"^\W?(?:profit|loss)[a-z ()/]{0,40}\sbefore\s(?:income\s)?tax(?:ation)?"),
    ),
    "employee_remuneration": (
        concepts.WAGES,
        caption(r"^(?:wages\sand\ssalaries|(?:total\s)?staff\scosts|employee\sbenefits?\sexpenses?)"),
    ),
    "cash": (
        concepts.CASH_EQUIVALENTS + concepts.CASH_PARTS,
        caption(r"^cash(?:\sat\sbank[a-z &]{0,15}|\s(?:and|&)\scash\sequivalents)?"),
    ),
    "debtors": (
        sum(concepts.DEBTOR_PARTS[:2], ()),
        caption(r"^(?:debtors|trade\s(?:and\sother\s)?receivables)"),
    ),
    "employees": ((), caption(r"^average\s(?:monthly\s)?number\sof\s(?:employees|persons\semployed|staff)")),
    "intangible_assets": ((), caption(r"^(?:goodwill|(?:other\s)?intangible\s(?:fixed\s)?assets)")),
    "trade_creditors": (
        concepts.TRADE_AND_OTHER_PAYABLES,
        caption(r"^trade\s(?:creditors|(?:and\sother\s)?payables)"),
    ),
    "pension_deficit": (
        concepts.PENSION_NET + concepts.PENSION_NET_ASSET,
        caption(
            r"^(?:net\s)?(?:(?:pension|retirement\sbenefit)\s(?:scheme\s)?(?:deficit|surplus)"
            r"|defined\sbenefit\s(?:pension\s)?(?:scheme\s|plan\s)?(?:deficit|surplus|liability|asset))"
        ),
    ),
}
#: Where these are tagged only with members that may narrow them, the whole is still missing.
IN_PARTS = {
    "employee_remuneration": concepts.STAFF_COSTS,
    "employees": concepts.EMPLOYEES,
    "trade_creditors": concepts.TRADE_CREDITORS,
}
STAFF_CATEGORY = re.compile(r"AverageNumber(?:Of)?Employees")


def doubt_silences(year: Year, *, is_small: bool) -> None:
    ledger, findings = year.ledger, year.findings
    unread = {
        figure: f"{FIGURES[figure]}: the accounts show this line, but it could not be read."
        for figure, (line, words) in SIGNS.items()
        if figure not in findings.figures
        and (
            any(amount.value for amount in ledger.readings(line))
            or year.captions.sizes(words)
            or _is_implied(figure, ledger, findings)
        )
    }
    for figure, doubt in (unread | year.unread).items():
        if figure not in findings.questioned and not (is_small and figure in UNFILED_IF_SMALL):
            findings.question(figure, doubt)


def _is_implied(figure: str, ledger: Ledger, findings: Findings) -> bool:
    if figure == "turnover":
        return bool(ledger.matching(KINDS))
    if figure in IN_PARTS:
        categories = ledger.tags(STAFF_CATEGORY) if figure == "employees" else ()
        return ledger.mentions(IN_PARTS[figure] + categories)
    if figure not in {"cash", "debtors"} or "current_assets" not in findings.figures:
        return False
    # A sheet that itemises its current assets, but not so that all are accounted for.
    other = findings.figures.get("debtors" if figure == "cash" else "cash")
    stocks = ledger.first(concepts.STOCKS)
    return bool(other and ((stocks and stocks.value) or ledger.parts(concepts.CURRENT_ASSETS)))
