"""The scored lines that are parts of the balance sheet's totals."""

import re
from itertools import product

from schemes.intake.filings import concepts
from schemes.intake.filings.assets import Assets, debtor_readings, intangibles
from schemes.intake.filings.captions import Captions, caption
from schemes.intake.filings.concepts import Line
from schemes.intake.filings.ledger import NIL, Amount, Findings, Ledger, added
from scoring.facts import FIGURES

# What a line is, by its tag or its label.
CASH = re.compile(
    r"^Cash(?!Flow)|^BalancesWithBanks|^\S+ cash (?:at bank|(?:and|&) (?:cash|bank|short))", re.I
)
DEBTORS = re.compile(r"^(?!.*(?:tax|lease|loan)).*(?:receivable|debtor|prepay|accrued ?income)", re.I)
INTANGIBLE = re.compile(r"goodwill|intangible|software|brand|trademark|development ?costs", re.I)
OTHER_CURRENT_ASSETS = re.compile(r"inventor|stock|tax|derivative|contract ?asset|held ?for ?sale", re.I)
TRADE_CREDITORS = re.compile(r"^(?:trade (?:creditors|payables|accounts payable)|suppliers)\W*$", re.I)
PRINTED_CASH = caption(r"^cash(?:\s[a-z &]{0,30})?")
PRINTED_DEBTORS = caption(r"^(?:debtors|trade\sand\sother\sreceivables)")
PRINTED_STOCKS = caption(r"^(?:stocks?|inventories)")


def read_breakdown(ledger: Ledger, captions: Captions, assets: Assets, findings: Findings) -> None:
    def keep_part(figure: str, part: Amount | None, whole: Amount) -> None:
        if part and part.value > max(whole.value, 0) and not ledger.agree(part.value, whole.value):
            findings.question(
                figure,
                f"{FIGURES[figure]}: the tagged {part.value:,.0f} is more than the total of "
                f"{whole.value:,.0f} that it is part of.",
            )
        elif part and part.value < 0:
            findings.question(
                figure, f"{FIGURES[figure]}: the totals do not support the tagged {part.value:,.0f}."
            )
        else:
            findings.keep(figure, part)

    if proven := _cash_and_debtors_that_add_up(ledger, captions, assets.current):
        findings.figures["cash"], findings.figures["debtors"] = proven
    else:
        cash = _among(ledger, concepts.CURRENT_ASSETS, CASH, concepts.CASH) or _cash(ledger)
        whole = concepts.DEBTORS + concepts.CURRENT_DEBTORS
        tagged_debtors = (amount for amount in debtor_readings(ledger) if not amount.may_be_part)
        debtors = _among(ledger, concepts.CURRENT_ASSETS, DEBTORS, whole) or next(tagged_debtors, None)
        parts = ledger.parts(concepts.CURRENT_ASSETS)
        kinds = CASH, DEBTORS, OTHER_CURRENT_ASSETS
        is_itemised = parts and all(any(kind.search(part.description) for kind in kinds) for part in parts)
        keep_part("cash", cash or (NIL if is_itemised else None), assets.current)
        keep_part("debtors", debtors or (NIL if is_itemised else None), assets.current)

    tangible = (ledger.total(concepts.OTHER_FIXED_ASSETS) or NIL).value
    tagged = intangibles(ledger)
    goodwill = ledger.first(concepts.GOODWILL)
    readings = [amount for amount in (tagged, added(filter(None, (tagged, goodwill)))) if amount]
    # Negative goodwill can make intangibles truly negative.
    fitting = (a for a in _either_sign(readings) if ledger.agree(a.value + tangible, assets.fixed.value))
    if intangible := next(fitting, None):
        findings.keep("intangible_assets", intangible)
    else:
        tagged = _among(ledger, concepts.FIXED_ASSETS, INTANGIBLE) or tagged
        keep_part(
            "intangible_assets", tagged or (NIL if tangible == assets.fixed.value else None), assets.fixed
        )

    labelled = ledger.labelled(TRADE_CREDITORS, concepts.SOON)
    trade = ledger.first(concepts.TRADE_CREDITORS) or (labelled[0] if len(labelled) == 1 else None)
    keep_part("trade_creditors", trade.positive() if trade else None, assets.current_liabilities)


def _among(ledger: Ledger, total: Line, kind: re.Pattern[str], whole: Line = ()) -> Amount | None:
    """The lines of a kind that are printed within a total. One tagged as the `whole` stands alone."""
    parts = [part for part in ledger.parts(total) if kind.search(part.description)]
    named = [part for part in parts if any(part.concept == tag.concept for tag in whole)]
    return added(map(Amount.of, named or parts))


def retained_earnings(ledger: Ledger, funds: Amount, findings: Findings) -> Amount | None:
    readings = ledger.preferred(concepts.RETAINED_EARNINGS)
    if not readings and all(map(ledger.first, concepts.RETAINED_PARTS)):
        return ledger.total(concepts.RETAINED_PARTS)
    others = (ledger.total(concepts.CAPITAL_AND_OTHER_RESERVES) or NIL).value
    named = (ledger.total(concepts.NAMED_RESERVES) or NIL).value
    for reading in _either_sign(readings):
        # Some software tags every credit balance as negative.
        if any(
            ledger.agree(reading.value, funds.value - rest) for rest in (others, others + named, abs(others))
        ):
            return reading
    if len(readings) > 1:
        findings.doubts.append(
            "Retained earnings are tagged with different amounts, and none fits the funds."
        )
    elif readings and funds.value < 0 < readings[0].value:
        findings.doubts.append("Retained earnings are tagged as a profit, but the funds are negative.")
        return None
    return readings[0] if len(readings) == 1 else None


def _either_sign(readings: list[Amount]) -> list[Amount]:
    return readings + [reading.negated() for reading in readings]


def _cash_and_debtors_that_add_up(
    ledger: Ledger, captions: Captions, current_assets: Amount
) -> tuple[Amount, Amount] | None:
    def printed(line: re.Pattern[str]) -> list[Amount]:
        origin = "Printed on the balance sheet, and current assets add up with it"
        return [Amount(size, origin) for size in captions.sizes(line)]

    stocks = ledger.readings(concepts.STOCKS)[:1] or [NIL, *printed(PRINTED_STOCKS)]
    investments = (ledger.first(concepts.CURRENT_INVESTMENTS) or NIL).value
    cash_readings = _either_sign(ledger.readings(concepts.CASH + concepts.CASH_EQUIVALENTS))
    cash_parts = ledger.readings(concepts.CASH_PARTS)
    debtor_parts = ledger.total(concepts.DEBTOR_PARTS)
    for stock, cash, debtors in product(
        stocks,
        cash_readings or [*cash_parts, NIL, *printed(PRINTED_CASH)],
        _either_sign(debtor_readings(ledger)) or [debtor_parts or NIL, NIL, *printed(PRINTED_DEBTORS)],
    ):
        others = stock.value + investments
        total = cash.value + debtors.value + others
        # With no parts at all, a total of 1 or 2 is not rounding.
        if total == current_assets.value or (total and ledger.agree(total, current_assets.value)):
            return cash, debtors
    return None


def _cash(ledger: Ledger) -> Amount | None:
    is_overdrawn = (ledger.first(concepts.OVERDRAFTS) or NIL).value != 0
    return ledger.first(concepts.CASH if is_overdrawn else concepts.CASH + concepts.CASH_EQUIVALENTS)
