"""Income, profit and dividends."""

import re
from itertools import product

from schemes.intake.filings import concepts, identity, revenue, signs
from schemes.intake.filings.captions import Captions
from schemes.intake.filings.concepts import Line
from schemes.intake.filings.document import Document
from schemes.intake.filings.ledger import NIL, Amount, Findings, Ledger, added
from schemes.intake.filings.members import charge_members_pay
from schemes.intake.filings.staff import read_staff

PROFIT_LABEL = re.compile(r"^[(/) ]*(?:(?:profit|loss)[(/) ]+)+before (?:income )?tax(?:ation)?\W*$", re.I)
GAINS_TAGS = re.compile(r"^(?:Net)?Gains?Loss(?:es)?On(?:Revaluation)?Investment")
GAINS_LABEL = re.compile(r"^(?:net )?[(/) ]*(?:(?:gains?|loss(?:es)?)[(/) ]+)+on investments?\W*$", re.I)
UNCERTAIN_SIGN = (
    "The sign tagged on the result disagrees with its print or the lines around it, "
    "so it is uncertain whether there was a profit or a loss."
)


def read_income(document: Document, ledger: Ledger, captions: Captions, findings: Findings) -> None:
    is_charity, is_partnership = identity.is_charity(document), identity.is_partnership(document)
    income = concepts.CHARITY_INCOME + concepts.TURNOVER if is_charity else concepts.TURNOVER
    profit = concepts.PRE_TAX_PROFIT + (concepts.PARTNERSHIP_PROFIT if is_partnership else ())
    doubts_before = len(findings.doubts)
    findings.keep("turnover", _turnover(document, ledger, income, findings))
    if is_charity:
        findings.keep("pre_tax_profit", _net_income(ledger, findings))
    if "pre_tax_profit" not in findings.figures.keys() | findings.questioned:
        findings.keep("pre_tax_profit", _pre_tax_profit(ledger, profit, findings))
    # A micro-entity's format has no line for profit before tax.
    if len(findings.doubts) == doubts_before and not identity.is_micro_entity(document):
        _complete_statement(document, ledger, findings)
    findings.keep("other_income", _other_income(ledger, findings))
    if is_partnership:
        charge_members_pay(ledger, captions, findings)
    findings.keep("dividends_paid", _dividends(ledger, findings))
    read_staff(ledger, captions, findings)


def _turnover(document: Document, ledger: Ledger, line: Line, findings: Findings) -> Amount | None:
    readings = findings.legible("turnover", ledger, line)
    if not (
        readings
        or ledger.total(concepts.REVENUE_WITHOUT_CONTRACTS)
        or revenue.has_more_below(ledger, concepts.CONTRACT_REVENUE)
    ):
        readings = findings.legible("turnover", ledger, concepts.CONTRACT_REVENUE)
    if not readings and "turnover" not in findings.questioned:
        readings = revenue.revenue_without_total(ledger, is_face_tagged=document.uses_international_taxonomy)
    turnover = findings.only("turnover", ledger, readings)
    if turnover and turnover.value < 0:
        findings.question("turnover", f"Turnover is tagged as negative ({turnover.value:,.0f}).")
        return None
    return turnover


def _other_income(ledger: Ledger, findings: Findings) -> Amount | None:
    if ledger.first(concepts.CHARITY_INCOME):
        return None  # It is already in a charity's total income.
    operating = ledger.first(concepts.OTHER_INCOME)
    profit = findings.figures.get("pre_tax_profit")
    # Other income stands in for turnover, so interest must not pass for a trade whose turnover is withheld.
    is_whole = "turnover" in findings.figures or (
        profit and not any(amount.value for amount in ledger.readings(concepts.GROSS_PROFIT))
    )
    financial = revenue.financial_income(ledger, profit) if is_whole else None
    return added(filter(None, (operating and operating.positive(), financial)))


def _dividends(ledger: Ledger, findings: Findings) -> Amount | None:
    sizes = [
        list({a.positive().value: a.positive() for a in ledger.readings((tag,))}.values())
        for tag in concepts.DIVIDENDS
    ]
    for readings in filter(None, sizes):
        largest = max(readings, key=lambda amount: amount.value)
        # A note may give each class of share the same tag as their total.
        if len(readings) == 1 or ledger.agree(2 * largest.value, sum(amount.value for amount in readings)):
            return largest
    if disputed := next(filter(None, sizes), None):
        return findings.only("dividends_paid", ledger, disputed)
    return added(part.positive() for part in map(ledger.first, concepts.DIVIDEND_PARTS) if part)


def _net_income(ledger: Ledger, findings: Findings) -> Amount | None:
    """A charity's, before investment gains."""
    others = ledger.matching(GAINS_TAGS) + ledger.labelled(GAINS_LABEL)
    gains = ledger.first(concepts.CHARITY_GAINS) or next(iter(others), NIL)
    before = findings.legible("pre_tax_profit", ledger, concepts.CHARITY_NET_INCOME_BEFORE_GAINS)
    after = findings.legible("pre_tax_profit", ledger, concepts.CHARITY_NET_INCOME)
    income, spent = ledger.first(concepts.CHARITY_INCOME), ledger.first(concepts.CHARITY_EXPENDITURE)
    if income is None or spent is None:
        if gains.value:
            after = [Amount(a.value - gains.value, f"{a.origin}, less investment gains") for a in after]
        return findings.only("pre_tax_profit", ledger, before or after)
    surplus = income.value - abs(spent.value)
    pairs = list(product((amount.value for amount in before + after), (surplus, surplus + gains.value)))
    if not any(ledger.agree(*pair) for pair in pairs) and any(
        ledger.agree(-one, other) for one, other in pairs
    ):
        findings.question("pre_tax_profit", UNCERTAIN_SIGN)
        return None
    return Amount(round(surplus, 6), "Income less expenditure, before investment gains")


def _pre_tax_profit(ledger: Ledger, line: Line, findings: Findings) -> Amount | None:
    readings = findings.legible("pre_tax_profit", ledger, line)
    numbers = ledger.numbers(line)
    taxes = [abs(tax.value) for tax in ledger.readings(concepts.TAX)] or [0.0]
    results = list(product(ledger.readings(concepts.PROFIT), taxes))

    def leads_to_result(value: float) -> bool:
        return any(ledger.agree(abs(value - after.value), tax) for after, tax in results)

    if not numbers:
        # A tag of the company's own does not say which way its sign runs.
        readings = [reading for reading in ledger.labelled(PROFIT_LABEL) if leads_to_result(reading.value)]
    confirmed = [reading for reading in readings if leads_to_result(reading.value)]
    is_reversed = not confirmed and any(leads_to_result(-reading.value) for reading in readings)
    if is_reversed or (readings and numbers and all(map(signs.is_contradicted, numbers))):
        findings.question("pre_tax_profit", UNCERTAIN_SIGN)
        return None
    return findings.only("pre_tax_profit", ledger, confirmed or readings)


def _complete_statement(document: Document, ledger: Ledger, findings: Findings) -> None:
    """Half a profit and loss account would pass for small accounts, and go to the wrong scorecard."""
    has_turnover = "turnover" in findings.figures
    if has_turnover and "pre_tax_profit" not in findings.figures:
        findings.keep("pre_tax_profit", _profit_with_tax_added_back(document, ledger))
    is_large = "LargeMedium-sizedCompaniesRegimeForAccounts" in document.chosen("ApplicableLegislation")
    if (
        "pre_tax_profit" not in findings.figures
        and (has_turnover or is_large)
        and not identity.is_dormant(document)
    ):
        findings.lack("pre_tax_profit", "The accounts should show profit before tax, but it is not tagged.")
    cost_of_sales = ledger.first(concepts.COST_OF_SALES)
    if cost_of_sales and cost_of_sales.value and not has_turnover:
        findings.lack("turnover", "The accounts show a cost of sales, but turnover is not tagged.")
    elif not has_turnover and (ledger.first(concepts.GROSS_PROFIT) or NIL).value:
        # Abridged accounts may start at gross profit, but their other income is not their whole income.
        other = ledger.first(concepts.OTHER_INCOME)
        if is_large or (other and "pre_tax_profit" in findings.figures):
            findings.lack("turnover", "The accounts show a gross profit, but turnover is not tagged.")


def _profit_with_tax_added_back(document: Document, ledger: Ledger) -> Amount | None:
    after, tax, operating = map(ledger.first, (concepts.PROFIT, concepts.TAX, concepts.OPERATING_PROFIT))
    if after is None:
        return None
    if tax is None:
        is_untaxed = (
            identity.is_partnership(document)
            or identity.is_charity(document)
            or (operating and ledger.agree(operating.value, after.value))
        )
        return Amount(after.value, f"{after.origin}, with no tax charged") if is_untaxed else None
    # The sign of tax is often tagged wrongly, so only the plain cases are trusted.
    return added([after, tax]) if tax.value == 0 or min(after.value, tax.value) > 0 else None
