"""Reads the balance sheet, and accepts it only if it adds up from the assets to the funds."""

import re
from dataclasses import dataclass

from schemes.intake.filings import concepts, identity
from schemes.intake.filings.assets import Assets, possible_assets
from schemes.intake.filings.breakdown import read_breakdown, retained_earnings
from schemes.intake.filings.captions import Captions
from schemes.intake.filings.document import Document
from schemes.intake.filings.ledger import BALANCE_SHEET, NIL, Amount, Findings, Ledger, added
from schemes.intake.filings.liabilities import UNTOLD, Deductions
from schemes.intake.filings.members import move_members_debts

#: Equity that is neither the owners' nor the minority's, by its tag or its label.
HYBRID = re.compile(
    r"hybrid|perpetual|additional ?tier|other ?equity ?(?:interest|instrument)|capital ?securities", re.I
)
MINORITY = re.compile(r"^(?:equity )?(?:non.?controlling|minority) interests?\W*$", re.I)


@dataclass(frozen=True, slots=True)
class Funds:
    owners: Amount
    #: With minority interests.
    total: float


def has_balance_sheet(ledger: Ledger) -> bool:
    lines = (
        concepts.FIXED_ASSETS + concepts.CURRENT_ASSETS + concepts.NET_CURRENT_ASSETS + concepts.TOTAL_ASSETS
    )
    return bool(ledger.readings(lines))


def read_balance_sheet(document: Document, ledger: Ledger, captions: Captions, findings: Findings) -> bool:
    """Keeps what can be trusted, and says whether that is the whole sheet."""
    possible_funds = _possible_funds(ledger, identity.is_partnership(document))
    deductions = Deductions(ledger, captions)
    readings = possible_assets(ledger, max(-(deductions.pension or NIL).value, 0))
    for funds in possible_funds:
        for assets in readings:
            if funds.total > 0 and not assets.total:
                continue  # Funds of £1 are not a rounding of no assets.
            gap = assets.less_current_liabilities - funds.total
            if creditors := deductions.long_term_creditors(gap, assets.current_liabilities.value):
                _keep_assets(ledger, captions, assets, findings)
                _keep_deductions(creditors, gap, deductions, findings)
                return _keep_funds(document, ledger, funds, deductions, findings) and (
                    not identity.is_partnership(document)
                    or move_members_debts(document, ledger, captions, findings)
                )
    is_tagged = has_balance_sheet(ledger)
    if possible_funds and not is_tagged and identity.is_dormant(document):
        return _keep_funds(document, ledger, possible_funds[0], deductions, findings)
    if not is_tagged:
        findings.lack(
            BALANCE_SHEET, "The balance sheet is not tagged, or too little of it is, so it cannot be read."
        )
    elif not readings:
        findings.lack(
            BALANCE_SHEET,
            "The balance sheet does not add up: its assets and current liabilities, as tagged, "
            "do not give its own subtotals.",
        )
    elif not possible_funds:
        findings.lack(BALANCE_SHEET, "Neither net assets nor shareholders' funds is tagged.")
    else:
        subtotal = ledger.first(concepts.CAPITAL_EMPLOYED)
        if subtotal and ledger.agree(subtotal.value, readings[0].less_current_liabilities):
            _keep_assets(ledger, captions, readings[0], findings)
        findings.lack(
            BALANCE_SHEET,
            "The balance sheet does not add up: assets less current liabilities are "
            f"{readings[0].less_current_liabilities:,.0f} and net assets are {possible_funds[0].total:,.0f}, "
            "and the tagged creditors and provisions do not explain the difference.",
        )
    return False


def minority_interests(ledger: Ledger) -> Amount | None:
    """Their share of the profit has the same label, so one with another tag must be a part of equity."""
    parts = (part for part in ledger.parts(concepts.EQUITY) if MINORITY.search(part.label))
    return ledger.first(concepts.MINORITY_INTERESTS) or added(
        Amount(part.value or 0, f"Tagged {part.concept}") for part in parts
    )


def _possible_funds(ledger: Ledger, is_partnership: bool) -> list[Funds]:
    net_assets = ledger.readings(concepts.NET_ASSETS)
    if is_partnership and net_assets:
        # These are struck before what the LLP owes its members.
        return [Funds(amount, amount.value) for amount in net_assets]
    minority = (minority_interests(ledger) or NIL).value
    stated = ledger.readings(concepts.OWNERS_EQUITY)
    possible = [Funds(owners, owners.value + sign * minority) for owners in stated for sign in (1, -1)]
    hybrids = ledger.sizes(HYBRID) + [abs(amount.value) for amount in ledger.labelled(HYBRID)]
    possible += [Funds(owners, owners.value + minority + size) for owners in stated for size in hybrids]
    for total in ledger.readings(concepts.EQUITY) + net_assets:
        owners = (
            Amount(total.value - minority, f"{total.origin}, less minority interests") if minority else total
        )
        possible.append(Funds(owners, total.value))
    return possible


def _keep_deductions(creditors: Amount, gap: float, deductions: Deductions, findings: Findings) -> None:
    if creditors is UNTOLD:
        findings.lack(
            "long_term_liabilities",
            "The tagged lines do not add up to non-current liabilities, so creditors cannot be told "
            "from provisions and pensions.",
        )
        findings.keep("pension_deficit", deductions.pension)
    else:
        findings.keep("long_term_liabilities", creditors)
        findings.keep("pension_deficit", deductions.pension_deficit(gap, creditors))


def _keep_assets(ledger: Ledger, captions: Captions, assets: Assets, findings: Findings) -> None:
    findings.keep("fixed_assets", assets.fixed)
    findings.keep("current_assets", assets.current)
    findings.keep("current_liabilities", assets.current_liabilities)
    if assets.other:
        origin = "Fixed and current assets, with the other assets shown beside them"
        findings.keep("total_assets", Amount(assets.total, origin))
    for figure, line, value in (
        ("total_assets", concepts.TOTAL_ASSETS, assets.total),
        ("capital_employed", concepts.CAPITAL_EMPLOYED, assets.less_current_liabilities),
    ):
        findings.keep(figure, next((a for a in ledger.readings(line) if ledger.agree(a.value, value)), None))
    read_breakdown(ledger, captions, assets, findings)


def _keep_funds(
    document: Document, ledger: Ledger, funds: Funds, deductions: Deductions, findings: Findings
) -> bool:
    if not identity.is_partnership(document):
        for line in (concepts.NET_ASSETS, concepts.EQUITY, concepts.OWNERS_EQUITY):
            stated = [amount.value for amount in ledger.readings(line)]
            # Either side may be struck before a pension line or minority interests, or lack its sign.
            if stated and not any(
                deductions.explain(value - funds.total)
                or ledger.agree(-value, funds.total)
                or ledger.agree(value, funds.owners.value)
                for value in stated
            ):
                findings.doubts.append(
                    f"The two sides of the balance sheet differ: {funds.total:,.0f} and {stated[0]:,.0f}."
                )
                return False
    has_minority = (ledger.first(concepts.MINORITY_PROFIT) or NIL).value
    if has_minority and not (minority_interests(ledger) or ledger.first(concepts.OWNERS_EQUITY)):
        findings.lack(
            BALANCE_SHEET, "The group has minority interests, but their share of its funds is not tagged."
        )
        return False
    findings.keep("shareholders_funds", funds.owners)
    is_charity = identity.is_charity(document)
    findings.keep(
        "retained_earnings", funds.owners if is_charity else retained_earnings(ledger, funds.owners, findings)
    )
    return True
