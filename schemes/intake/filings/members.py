"""What an LLP owes its members is a liability, and their pay is a cost, as D&B defines them."""

import re
from itertools import product

from schemes.intake.filings import concepts
from schemes.intake.filings.captions import Captions, caption
from schemes.intake.filings.document import Document
from schemes.intake.filings.ledger import NIL, Amount, Findings, Ledger

_OWED = r"^loans\s(?:and|&)\s(?:other\s)?debts\sdue\sto\smembers"
OWED_HEADING = re.compile(_OWED + r"[a-z :-]{0,50}$", re.I | re.M)
OWED_LATER = re.compile(_OWED + r"[a-z :-]{0,30}\b(?:after|more\sthan)\s", re.I | re.M)
OWED_SOON = re.compile(_OWED + r"[a-z :-]{0,30}\b(?:within|less\sthan)\s", re.I | re.M)
OWED_CAPTION = caption(_OWED + r"[a-z :-]{0,50}")
OWED_TAGS = re.compile(r"(?:Loans|Debts).*(?:Due|Owed)ToMembers")
OWED_LABEL = re.compile(_OWED, re.I)
OWN_TAGS = re.compile(r"^(?:Total)?MembersOtherInterests$")
OWN_CAPTION = caption(r"^(?:total\s)?members\W{0,2}\sother\sinterests?")
PAY_TAGS = re.compile(r"^MembersRemuneration.*Expense")
PAY_LABEL = re.compile(r"^members\W{0,2}\sremuneration\scharged\sas\san\sexpense", re.I)
PAY_CAPTION = caption(PAY_LABEL.pattern)
LEFT_TAGS = re.compile(r"^Profit.*DiscretionaryDivision")
LEFT_LABEL = re.compile(r"available\sfor\s(?:discretionary\s)?division", re.I)


def move_members_debts(document: Document, ledger: Ledger, captions: Captions, findings: Findings) -> bool:
    """Takes them out of the funds, which so far are the net assets. False if they cannot be told."""
    net = findings.figures["shareholders_funds"]
    owed = _owed(document, ledger, captions, net.value)
    is_later = bool(OWED_LATER.search(document.printed)) or bool(
        ledger.sizes(OWED_TAGS) and not ledger.sizes(OWED_TAGS, without=concepts.LATER)
    )
    if owed is None or (owed and is_later and OWED_SOON.search(document.printed)):
        del findings.figures["shareholders_funds"]
        findings.doubts.append("What the LLP owes its members, and when, cannot be told from their equity.")
        return False
    later = min(_tagged_later(ledger), owed) or (owed if is_later else 0.0)
    changes = {
        "shareholders_funds": -owed,
        "long_term_liabilities": later,
        "current_liabilities": owed - later,
        "capital_employed": later - owed,
    }
    for figure, change in changes.items():
        if change and (amount := findings.figures.get(figure)):
            before = "" if amount is NIL else f"{amount.origin}, {'with' if change > 0 else 'less'} "
            origin = f"{before}loans and other debts due to members"
            findings.keep(figure, Amount(round(amount.value + change, 6), origin[0].upper() + origin[1:]))
    return True


def _tagged_later(ledger: Ledger) -> float:
    found = ledger.dated(OWED_TAGS, concepts.LATER)
    return abs(found[0].value) if found else 0.0


def _owed(document: Document, ledger: Ledger, captions: Captions, net: float) -> float | None:
    tagged = ledger.sizes(OWED_TAGS) or [abs(amount.value) for amount in ledger.labelled(OWED_LABEL)]
    equity = [amount.value for amount in ledger.matching(OWN_TAGS) or ledger.readings(concepts.EQUITY)]
    printed_own = [sign * size for size in captions.sizes(OWN_CAPTION) for sign in (1, -1)]
    for owed, own in product(tagged + captions.sizes(OWED_CAPTION), [*equity, *printed_own, 0.0]):
        if ledger.agree(owed + own, net):
            return owed
    if len(tagged) == 1:
        # Where the net assets are struck after them, they are already among the creditors.
        return tagged[0] if not any(ledger.agree(value, net) for value in equity) else None
    if len(equity) == 1 and equity[0] < net and not ledger.agree(equity[0], net):
        return net - equity[0]
    is_all_theirs = any(ledger.agree(own, net) for own in printed_own)
    return 0.0 if is_all_theirs or not (tagged or OWED_HEADING.search(document.printed)) else None


def charge_members_pay(ledger: Ledger, captions: Captions, findings: Findings) -> None:
    profit = findings.figures.get("pre_tax_profit")
    if profit is None:
        return
    left = [amount.value for amount in ledger.labelled(LEFT_LABEL) + ledger.matching(LEFT_TAGS)]
    tax = abs((ledger.first(concepts.TAX) or NIL).value)
    before = ledger.first(concepts.PARTNERSHIP_PROFIT)
    tagged = ledger.sizes(PAY_TAGS) or [abs(amount.value) for amount in ledger.labelled(PAY_LABEL)]
    pay = tagged or captions.sizes(PAY_CAPTION)
    if any(ledger.agree(profit.value - tax, value) for value in left) or (
        before and any(size and ledger.agree(before.value - size, profit.value) for size in pay)
    ):
        return  # It is already struck after their pay.
    results = left + [amount.value for amount in ledger.readings(concepts.PROFIT)]
    proved = [size for size in pay if any(ledger.agree(profit.value - tax - size, v) for v in results)]
    charged = proved[:1] or tagged or [profit.value - tax - value for value in left]
    if len(charged) == 1:
        origin = f"{profit.origin}, less members' remuneration charged as an expense"
        findings.keep("pre_tax_profit", Amount(round(profit.value - charged[0], 6), origin))
    elif pay or charged:
        del findings.figures["pre_tax_profit"]
        findings.doubts.append("The LLP's profit after members' remuneration cannot be told from its tags.")
