"""Tells a group's figures from its parent company's.

The UK taxonomies mark the group's facts and leave the parent's unmarked, but much software marks only a few.
"""

import re
from collections.abc import Sequence
from itertools import product

from schemes.intake.filings import concepts
from schemes.intake.filings.balance_sheet import has_balance_sheet
from schemes.intake.filings.document import Document, Number
from schemes.intake.filings.ledger import Amount, Ledger

GROUP = frozenset({"Consolidated", "ConsolidatedMember"})
HEADING = re.compile(
    r"^(?:[\d.]+\s)?(?:Consolidated|CONSOLIDATED|Group|GROUP)\s(?i:(?:and\s(?:parent\s)?(?:company|charity|LLP)\s)?"
    r"(?:balance\ssheet|statements?\sof\sfinancial\sposition"
    # Group and parent often share a page headed only "Balance sheets".
    r"|(?:profit\sand\sloss\saccount|income\sstatements?|statements?\sof\s"
    r"(?:comprehensive\sincome|financial\sactivities|income|profit\sor\sloss[a-z ]{0,40}?))"
    r"(?=$|\s\(|\sfor\sthe)))",
    re.M,
)
#: Only a group has these.
GROUP_CONCEPTS = frozenset(
    {tag.concept for tag in concepts.MINORITY_INTERESTS + concepts.MINORITY_PROFIT if not tag.members}
)
#: A company on its own may use these too, but seldom under the international taxonomy.
PARENT_CONCEPTS = frozenset({"EquityAttributableToOwnersOfParent", "ProfitLossAttributableToOwnersOfParent"})


def is_group(document: Document) -> bool:
    telling = GROUP_CONCEPTS | PARENT_CONCEPTS if document.uses_international_taxonomy else GROUP_CONCEPTS
    return (
        any("Consolidated" in scope or "Group" in scope for scope in document.chosen("ScopeAccounts"))
        or any(
            n.value and (n.context.members & {*GROUP, "SeparateMember"} or n.concept in telling)
            for n in document.numbers
        )
        or bool(HEADING.search(document.printed) or HEADING.search(document.paragraphs))
    )


def group_ledger(document: Document, numbers: Sequence[Number]) -> Ledger:
    marked = [number for number in numbers if number.context.members & GROUP]
    marker = frozenset(member for number in marked for member in number.context.members & GROUP)
    if document.uses_international_taxonomy and not has_balance_sheet(Ledger(marked, marker)):
        # There it is the parent's facts that are marked. Facts added in the UK's taxonomy keep its rule.
        own = (
            number
            for at, number in enumerate(numbers)
            if number.context.members & GROUP
            or not number.is_uk_taxonomy
            or _is_within_statement(numbers, at)
        )
        return Ledger(own, marker)
    return Ledger(marked, marker)


def _is_within_statement(numbers: Sequence[Number], at: int) -> bool:
    """Whether an amount has a line to itself, between two lines of the international statements."""
    lines = numbers[max(at - 1, 0) : at + 2]
    return (
        len(lines) == 3
        and all(line.label and not line.context.members for line in lines)
        and not (lines[0].is_uk_taxonomy or lines[2].is_uk_taxonomy)
    )


def notes_are_the_groups(group: Ledger, unmarked: Ledger) -> bool:
    """Whether the unmarked profit before tax leads to the group's profit, and not to a parent's own."""
    lines = (
        unmarked.readings(concepts.PRE_TAX_PROFIT),
        unmarked.readings(concepts.TAX),
        group.readings(concepts.PROFIT),
    )
    return not group.readings(concepts.PRE_TAX_PROFIT) and any(
        unmarked.agree(abs(before.value - after.value), abs(tax.value))
        for before, tax, after in product(*lines)
    )


def group_intangibles(group: Ledger, unmarked: Ledger) -> Amount | None:
    """Unmarked intangibles are the group's where the parent's fixed assets add up without them."""
    if marked := group.first(concepts.INTANGIBLES):
        return marked
    fixed, others = unmarked.first(concepts.FIXED_ASSETS), unmarked.total(concepts.OTHER_FIXED_ASSETS)
    found = [amount for amount in unmarked.readings(concepts.INTANGIBLES) if amount.value > 0]
    if len(found) == 1 and fixed and others and unmarked.agree(fixed.value, others.value):
        return Amount(found[0].value, f"{found[0].origin}, and not part of the parent's own fixed assets")
    return None


def omits_profit(document: Document, unmarked: Ledger) -> bool:
    """Whether a group whose profit was not found should have one. A small group need not file it."""
    is_small = "SmallCompaniesRegimeForAccounts" in document.chosen("ApplicableLegislation")
    return not is_small or bool(unmarked.readings(concepts.TURNOVER + concepts.PRE_TAX_PROFIT))
