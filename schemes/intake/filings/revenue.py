"""Turnover where it has no total, and the other income that stands in for it."""

import re

from schemes.intake.filings import concepts
from schemes.intake.filings.ledger import NIL, Amount, Ledger, added

ANY_REVENUE = re.compile(r"^(?:TurnoverRevenue|RevenueFrom)")
#: Interest and dividends have such names too, but are financial income.
KINDS = re.compile(r"^(?:RevenueFrom(?!Interest|Dividends)|OtherRevenue$|RentalIncome$|InsuranceRevenue$)")
LIKE_REVENUE = re.compile(
    r"^(?!.*(?:Deferred|Cost|Tax|Increase|Adjust|Interest|Dividend)).*(?:Revenue|Turnover)"
)
LABEL = re.compile(r"^(?:total |group |net )?(?:revenues?|turnover|sales)\W*(?:\d\d?)?$", re.I)


def revenue_without_total(ledger: Ledger, *, is_face_tagged: bool) -> list[Amount]:
    """`is_face_tagged` where every line of the statement must have a tag, so that no kind is missing."""
    kinds = ledger.matching(KINDS)
    whole = added(kinds)
    if whole and len(kinds) > 1:
        whole = next((kind for kind in kinds if ledger.agree(2 * kind.value, whole.value)), whole)
    labelled = ledger.labelled(LABEL)
    gross, cost = ledger.first(concepts.GROSS_PROFIT), ledger.first(concepts.COST_OF_SALES)
    if gross and cost:
        origin = "Revenue in the notes, which equals gross profit plus cost of sales"
        parts = [Amount(size, origin) for size in ledger.sizes(ANY_REVENUE)]
        every = added(dict.fromkeys(kinds + ledger.matching(LIKE_REVENUE)))
        candidates = filter(None, [*labelled, whole, every, *parts])
        if proved := [each for each in candidates if ledger.agree(each.value, gross.value + abs(cost.value))]:
            return proved[:1]
        return []
    if labelled:
        return labelled
    return [whole] if whole and is_face_tagged and set(ledger.matching(LIKE_REVENUE)) <= set(kinds) else []


def financial_income(ledger: Ledger, pre_tax_profit: Amount | None) -> Amount | None:
    interest = ledger.first(concepts.INTEREST_INCOME)
    invested = [amount.positive() for amount in map(ledger.first, concepts.INVESTMENT_INCOME) if amount]
    operating = ledger.first(concepts.OPERATING_PROFIT)
    if interest and operating and pre_tax_profit:
        costs = abs((ledger.first(concepts.INTEREST_COSTS) or NIL).value)
        rest = pre_tax_profit.value - operating.value + costs
        if ledger.agree(abs(interest.value), rest):
            return interest.positive()  # The others are its parts, or are above operating profit.
    if interest and any(amount.value == abs(interest.value) for amount in invested):
        return added(invested)  # One amount, under two tags.
    return added([*invested, *([interest.positive()] if interest else [])])
