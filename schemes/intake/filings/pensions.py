"""The defined benefit schemes' deficit, net of any surplus."""

import re
from collections.abc import Sequence

from schemes.intake.filings import concepts
from schemes.intake.filings.document import Number
from schemes.intake.filings.ledger import Amount, Ledger, added

PENSION = re.compile(r"pension|retirement ?benefit|defined ?benefit|post.?(?:employment|retirement)", re.I)
_SURPLUS = re.compile(r"surplus|asset", re.I)
_DEFICIT = re.compile(r"deficit|liabilit|obligation|provision", re.I)


def is_pension(number: Number) -> bool:
    return bool(PENSION.search(number.description)) and not re.search("tax|loan", number.label, re.I)


def net_deficit(ledger: Ledger) -> Amount | None:
    """By the tags and their labels. The balance sheet's own sums may overrule its sign."""
    deficits = _deficits(ledger)
    surpluses = ledger.first(concepts.PENSION_SURPLUS) or _among(
        ledger.parts(concepts.FIXED_ASSETS), unless=concepts.PENSION_NET
    )
    if surpluses and deficits and ledger.agree(deficits.value, -abs(surpluses.value)):
        return deficits  # One surplus, under two tags.
    if surpluses:
        surpluses = Amount(-abs(surpluses.value) or 0.0, f"{surpluses.origin}, a surplus")
    return added(filter(None, (deficits, surpluses))) or _obligations_less_assets(ledger)


def _deficits(ledger: Ledger) -> Amount | None:
    if owed := _among(ledger.parts(concepts.NON_CURRENT_LIABILITIES)):
        shown = [*filter(is_pension, ledger.parts(concepts.FIXED_ASSETS))]
        held = _among([n for n in shown if n.concept in {tag.concept for tag in concepts.PENSION_NET}])
        return Amount(owed.value - held.value, f"{owed.origin}, less the surplus") if held else owed
    if owed := ledger.first(concepts.PENSION_DEFICIT):
        return owed.positive()
    for line, sign in ((concepts.PENSION_NET, 1), (concepts.PENSION_NET_ASSET, -1)):
        numbers = ledger.numbers(line) or ledger.by_member(line, re.compile(r"Plan|Scheme|Pension"))
        distinct = {
            (n.context.members, abs(n.value or 0)): n for n in reversed(numbers) if n.value is not None
        }
        amounts = [_signed(ledger, number, sign) for number in distinct.values()]
        # One tag with two amounts is a deficit in one scheme and a surplus in another, or else unclear.
        if numbers and numbers[0].context.members - ledger.marker:
            return added(amounts)
        if len(amounts) == 1 or (len(amounts) == 2 and amounts[0].value * amounts[1].value < 0):
            return added(amounts)
    return None


def _signed(ledger: Ledger, number: Number, sign: int) -> Amount:
    amount = Amount(sign * (number.value or 0) or 0.0, f"Tagged {number.concept}")
    worked = _obligations_less_assets(ledger)
    says_surplus, says_deficit = (bool(words.search(number.label)) for words in (_SURPLUS, _DEFICIT))
    if worked and ledger.agree(abs(worked.value), abs(amount.value)):
        is_surplus = worked.value < 0
    elif any(part is number for part in ledger.parts(concepts.FIXED_ASSETS)):
        is_surplus = True
    elif says_surplus != says_deficit and is_pension(number) and PENSION.search(number.label):
        is_surplus = says_surplus
    else:
        return amount
    return amount if (amount.value < 0) == is_surplus else amount.negated()


def _obligations_less_assets(ledger: Ledger) -> Amount | None:
    owed, held = ledger.first(concepts.PENSION_OBLIGATIONS), ledger.first(concepts.PENSION_PLAN_ASSETS)
    if owed is None or held is None:
        return None
    return Amount(abs(owed.value) - abs(held.value), "The schemes' tagged obligations less their assets")


def _among(parts: Sequence[Number], unless: concepts.Line = ()) -> Amount | None:
    known = {tag.concept for tag in unless}
    return added(Amount.of(part) for part in parts if is_pension(part) and part.concept not in known)
