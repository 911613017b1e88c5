"""Turnover where it has no total, and the other income that stands in for it."""

import re
from itertools import takewhile

from schemes.intake.filings import concepts
from schemes.intake.filings.ledger import NIL, Amount, Ledger, added

ANY_REVENUE = re.compile(r"^(?:TurnoverRevenue|RevenueFrom)")
#: Interest and dividends have such names too, but are financial income.
KINDS = re.compile(
    r"^(?:RevenueFrom(?!Interest|Dividends)|(?:Other|Insurance)Revenue$|RentalIncome(?:FromInvestmentProperty)?$)"
)
#: Those that are never the total of other kinds.
NARROW = re.compile(r"RevenueFrom(?:SaleOfGoods|RenderingOfServices|ConstructionContracts|Royalties)$")
#: By its tag or its label, a line below revenue that may be more of it.
MORE_REVENUE = re.compile(
    r"^(?!.*(?:cost|expens|charge|other ?(?:operating ?)?income"
    r"|financ|interest|invest|tax|profit|loss|gross))"
    r".*(?:revenue|turnover|sales|fees|rent(?:s|al)|hire|commission|subscription|royalt)",
    re.I,
)
LIKE_REVENUE = re.compile(
    r"^(?!.*(?:Deferred|Cost|Tax|Increase|Adjust|Interest|Dividend)).*(?:Revenue|Turnover)"
)
LABEL = re.compile(r"^(?:total |group |net )?(?:revenues?|turnover|sales)\W*(?:\d\d?)?$", re.I)
TOTAL_LABEL = re.compile(r"^total (?:revenues?|turnover)\W*(?:\d\d?)?$", re.I)
FINANCIAL_LABEL = re.compile(
    r"^(?:financ(?:e|ial) income|investment income|(?:other )?interest receivable and similar income)\W*$",
    re.I,
)


def has_more_below(ledger: Ledger, line: concepts.Line) -> bool:
    """Whether the line is followed by what seems to be another kind of revenue, under a tag not known."""
    printed = ledger.below(line)
    after = next((number for number in printed if not KINDS.search(number.concept)), None)
    return bool(
        after
        and after.value
        and after.value != printed[0].value
        and after.context.start
        and not (after.context.members - ledger.marker or after.is_shown_negative)
        and MORE_REVENUE.search(after.description)
    )


def revenue_without_total(ledger: Ledger, *, is_face_tagged: bool) -> list[Amount]:
    """`is_face_tagged` where every line of the statement must have a tag, so that no kind is missing."""
    kinds = ledger.matching(KINDS)
    whole = added(kinds)
    if whole and len(kinds) > 1:
        totals = (kind for kind in kinds if not NARROW.search(kind.origin))
        whole = next((kind for kind in totals if ledger.agree(2 * kind.value, whole.value)), whole)
    total = ledger.labelled(TOTAL_LABEL)
    labelled = total or ledger.labelled(LABEL)
    gross, cost = ledger.first(concepts.GROSS_PROFIT), ledger.first(concepts.COST_OF_SALES)
    if gross and cost:
        origin = "Revenue in the notes, which equals gross profit plus cost of sales"
        parts = [Amount(size, origin) for size in ledger.sizes(ANY_REVENUE)]
        every = added(dict.fromkeys(kinds + ledger.matching(LIKE_REVENUE)))
        candidates = filter(None, [*labelled, whole, every, *parts])
        if proved := [each for each in candidates if ledger.agree(each.value, gross.value + abs(cost.value))]:
            return proved[:1]
        return []
    if total:
        return total
    if has_more_below(ledger, ledger.tags(KINDS)):
        return []
    # "Sales" may be only the first of the kinds that are printed together.
    printed = list(takewhile(lambda number: KINDS.search(number.concept), ledger.below(ledger.tags(KINDS))))
    is_first_of_several = len(printed) > 1 and [a.value for a in labelled] == [printed[0].value]
    if labelled and not is_first_of_several:
        return labelled
    return [whole] if whole and is_face_tagged and set(ledger.matching(LIKE_REVENUE)) <= set(kinds) else []


def financial_income(ledger: Ledger, pre_tax_profit: Amount | None) -> Amount | None:
    interest = ledger.first(concepts.INTEREST_INCOME)
    invested = [amount.positive() for amount in map(ledger.first, concepts.INVESTMENT_INCOME) if amount]
    if not interest and not invested:
        labelled = {abs(amount.value): amount.positive() for amount in ledger.labelled(FINANCIAL_LABEL)}
        return added(labelled.values()) if len(labelled) == 1 else None
    operating = ledger.first(concepts.OPERATING_PROFIT)
    if interest and operating and pre_tax_profit:
        costs = abs((ledger.first(concepts.INTEREST_COSTS) or NIL).value)
        rest = pre_tax_profit.value - operating.value + costs
        if ledger.agree(abs(interest.value), rest):
            return interest.positive()  # The others are its parts, or are above operating profit.
    if interest and any(amount.value == abs(interest.value) for amount in invested):
        return added(invested)  # One amount, under two tags.
    return added([*invested, *([interest.positive()] if interest else [])])
