"""Income, profit and staff."""

import re
from itertools import product

from schemes.intake.filings import concepts, identity
from schemes.intake.filings.concepts import Line
from schemes.intake.filings.document import Document
from schemes.intake.filings.ledger import NIL, Amount, Findings, Ledger, added
from scoring.facts import FIGURES

REVENUE = re.compile(r"^(?:TurnoverRevenue|RevenueFrom)")
#: A larger head count in a unit of money is taken to be an amount under the wrong tag.
LARGEST_DOUBTFUL_COUNT = 100_000


def read_income(document: Document, ledger: Ledger, findings: Findings) -> None:
    income, profit = concepts.TURNOVER, concepts.PRE_TAX_PROFIT
    if identity.is_charity(document):
        income, profit = concepts.CHARITY_INCOME + income, concepts.CHARITY_NET_INCOME + profit
    elif identity.is_partnership(document):
        profit += concepts.PARTNERSHIP_PROFIT
    doubts_before = len(findings.doubts)
    findings.keep("turnover", _turnover(ledger, income, findings))
    findings.keep("pre_tax_profit", _pre_tax_profit(ledger, profit, findings))
    # A micro-entity's format has no line for profit before tax.
    if len(findings.doubts) == doubts_before and not identity.is_micro_entity(document):
        _complete_statement(document, ledger, findings)
    # A charity's other income is already in its total income.
    if (other := ledger.first(concepts.OTHER_INCOME)) and not ledger.first(concepts.CHARITY_INCOME):
        findings.keep("other_income", other.positive())
    findings.keep("employee_remuneration", _staff_costs(ledger, findings))
    findings.keep("employees", _employees(ledger, findings))


def _only(figure: str, readings: list[Amount], ledger: Ledger, findings: Findings) -> Amount | None:
    if all(ledger.agree(reading.value, readings[0].value) for reading in readings):
        return readings[0] if readings else None
    values = " and ".join(f"{reading.value:,.0f}" for reading in readings)
    findings.doubts.append(f"{FIGURES[figure]} is tagged with different amounts: {values}.")
    return None


def _readings(figure: str, ledger: Ledger, line: Line, findings: Findings) -> list[Amount]:
    if ledger.is_garbled(line):
        findings.doubts.append(f"{FIGURES[figure]} is tagged, but not with a number that can be read.")
        return []
    numbers = ledger.numbers(line)
    if numbers and all(number.is_hidden and not number.value for number in numbers):
        return []  # A zero that is not printed is a blank in the software's template.
    return ledger.preferred(line)


def _turnover(ledger: Ledger, line: Line, findings: Findings) -> Amount | None:
    readings = _readings("turnover", ledger, line, findings) or _only_source_of_revenue(ledger)
    turnover = _only("turnover", readings, ledger, findings)
    if turnover and turnover.value < 0:
        findings.doubts.append(f"Turnover is tagged as negative ({turnover.value:,.0f}).")
        return None
    return turnover


def _only_source_of_revenue(ledger: Ledger) -> list[Amount]:
    """One region's or one activity's revenue is the whole where it leads to the gross profit."""
    gross, cost = ledger.first(concepts.GROSS_PROFIT), ledger.first(concepts.COST_OF_SALES)
    if gross is None or cost is None:
        return []
    origin = "Revenue in the notes, which equals gross profit plus cost of sales"
    sizes = ledger.sizes(REVENUE)
    return [Amount(size, origin) for size in sizes if ledger.agree(size, gross.value + abs(cost.value))]


def _pre_tax_profit(ledger: Ledger, line: Line, findings: Findings) -> Amount | None:
    readings = _readings("pre_tax_profit", ledger, line, findings)
    taxes = [abs(tax.value) for tax in ledger.readings(concepts.TAX)] or [0.0]
    surplus = _income_less_expenditure(ledger)
    results = [(surplus, 0.0)] if surplus else list(product(ledger.readings(concepts.PROFIT), taxes))

    def leads_to_result(value: float) -> bool:
        return any(ledger.agree(abs(value - after.value), tax) for after, tax in results)

    confirmed = [reading for reading in readings if leads_to_result(reading.value)]
    if not confirmed and any(leads_to_result(-reading.value) for reading in readings):
        findings.doubts.append(
            "The sign tagged on the result disagrees with the lines around it, "
            "so it is uncertain whether there was a profit or a loss."
        )
        return None
    return _only("pre_tax_profit", confirmed or readings, ledger, findings)


def _complete_statement(document: Document, ledger: Ledger, findings: Findings) -> None:
    """Half a profit and loss account would pass for small accounts, and go to the wrong scorecard."""
    has_turnover = "turnover" in findings.figures
    if has_turnover and "pre_tax_profit" not in findings.figures:
        derived = _income_less_expenditure(ledger) or _profit_with_tax_added_back(document, ledger)
        findings.keep("pre_tax_profit", derived)
    is_large = "LargeMedium-sizedCompaniesRegimeForAccounts" in document.chosen("ApplicableLegislation")
    if (
        "pre_tax_profit" not in findings.figures
        and (has_turnover or is_large)
        and not identity.is_dormant(document)
    ):
        findings.doubts.append("The accounts should show profit before tax, but it is not tagged.")
    cost_of_sales = ledger.first(concepts.COST_OF_SALES)
    if cost_of_sales and cost_of_sales.value and not has_turnover:
        findings.doubts.append("The accounts show a cost of sales, but turnover is not tagged.")
    elif not has_turnover and (ledger.first(concepts.GROSS_PROFIT) or NIL).value:
        # Abridged accounts may start at gross profit, but their other income is not their whole income.
        other = ledger.first(concepts.OTHER_INCOME)
        if is_large or (other and "pre_tax_profit" in findings.figures):
            findings.doubts.append("The accounts show a gross profit, but turnover is not tagged.")


def _income_less_expenditure(ledger: Ledger) -> Amount | None:
    income, spent = ledger.first(concepts.CHARITY_INCOME), ledger.first(concepts.CHARITY_EXPENDITURE)
    if income is None or spent is None:
        return None
    gains = (ledger.first(concepts.CHARITY_GAINS) or NIL).value
    return Amount(income.value - abs(spent.value) + gains, "Income less expenditure, with investment gains")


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


def _staff_costs(ledger: Ledger, findings: Findings) -> Amount | None:
    tagged = _readings("employee_remuneration", ledger, concepts.STAFF_COSTS, findings)
    readings = [reading.positive() for reading in tagged]
    parts = [part.positive() for part in map(ledger.first, concepts.STAFF_COST_PARTS) if part]
    total = added(parts)
    if not readings:
        return total if len(parts) == len(concepts.STAFF_COST_PARTS) else None
    confirmed = [reading for reading in readings if total and ledger.agree(reading.value, total.value)]
    return _only("employee_remuneration", confirmed or readings, ledger, findings)


def _employees(ledger: Ledger, findings: Findings) -> Amount | None:
    # Much software tags head counts in pounds.
    numbers = [
        number
        for number in ledger.numbers(concepts.EMPLOYEES)
        if not number.currency or (number.value or 0) < LARGEST_DOUBTFUL_COUNT
    ]
    # Some software copies `decimals` into `scale`, and so tags 3 people as 0.03.
    counts = {round(n.value * 10.0**-n.scale, 2) for n in numbers if n.value is not None and n.scale <= 0}
    if len(counts) > 1:
        values = " and ".join(f"{count:g}" for count in sorted(counts))
        findings.doubts.append(f"The number of employees is tagged with different values: {values}.")
    if len(counts) != 1 or min(counts) < 0:
        return None
    if counts == {0} and numbers[0].is_hidden and findings.figures.get("employee_remuneration", NIL).value:
        return None  # The tag is compulsory, and software fills it with 0 when nobody else does.
    return Amount(counts.pop(), f"Tagged {numbers[0].concept}")
