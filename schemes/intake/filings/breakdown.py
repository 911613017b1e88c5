"""The scored lines that are parts of the balance sheet's totals."""

from itertools import product

from schemes.intake.filings import concepts
from schemes.intake.filings.assets import Assets, debtor_readings, intangibles
from schemes.intake.filings.ledger import NIL, Amount, Findings, Ledger, added
from scoring.facts import FIGURES


def read_breakdown(ledger: Ledger, assets: Assets, findings: Findings) -> None:
    def keep_part(figure: str, part: Amount | None, whole: Amount) -> None:
        if part and part.value > max(whole.value, 0) and not ledger.agree(part.value, whole.value):
            findings.doubts.append(
                f"{FIGURES[figure]}: the tagged {part.value:,.0f} is more than the total of "
                f"{whole.value:,.0f} that it is part of."
            )
        elif part and part.value < 0:
            findings.doubts.append(
                f"{FIGURES[figure]}: the totals do not support the tagged {part.value:,.0f}."
            )
        else:
            findings.keep(figure, part)

    if proven := _cash_and_debtors_that_add_up(ledger, assets.current):
        findings.figures["cash"], findings.figures["debtors"] = proven
    else:
        keep_part("cash", _cash(ledger), assets.current)
        keep_part("debtors", next(iter(debtor_readings(ledger)), None), assets.current)

    tangible = (ledger.total(concepts.OTHER_FIXED_ASSETS) or NIL).value
    tagged = intangibles(ledger)
    goodwill = ledger.first(concepts.GOODWILL)
    readings = [amount for amount in (tagged, added(filter(None, (tagged, goodwill)))) if amount]
    # Negative goodwill can make intangibles truly negative.
    fitting = (a for a in _either_sign(readings) if ledger.agree(a.value + tangible, assets.fixed.value))
    if intangible := next(fitting, None):
        findings.keep("intangible_assets", intangible)
    else:
        keep_part(
            "intangible_assets", tagged or (NIL if tangible == assets.fixed.value else None), assets.fixed
        )

    trade = ledger.first(concepts.TRADE_CREDITORS)
    keep_part("trade_creditors", trade.positive() if trade else None, assets.current_liabilities)


def retained_earnings(ledger: Ledger, funds: Amount, findings: Findings) -> Amount | None:
    readings = ledger.preferred(concepts.RETAINED_EARNINGS)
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


def _cash_and_debtors_that_add_up(ledger: Ledger, current_assets: Amount) -> tuple[Amount, Amount] | None:
    others = (ledger.total((concepts.STOCKS, concepts.CURRENT_INVESTMENTS)) or NIL).value
    cash_readings = _either_sign(ledger.readings(concepts.CASH + concepts.CASH_EQUIVALENTS))
    cash_parts = ledger.readings(concepts.CASH_PARTS)
    debtor_parts = ledger.total(concepts.DEBTOR_PARTS)
    for cash, debtors in product(
        cash_readings or [*cash_parts, NIL],
        _either_sign(debtor_readings(ledger)) or [debtor_parts or NIL, NIL],
    ):
        total = cash.value + debtors.value + others
        # With no parts at all, a total of 1 or 2 is not rounding.
        if total == current_assets.value or (total and ledger.agree(total, current_assets.value)):
            return cash, debtors
    return None


def _cash(ledger: Ledger) -> Amount | None:
    is_overdrawn = (ledger.first(concepts.OVERDRAFTS) or NIL).value != 0
    return ledger.first(concepts.CASH if is_overdrawn else concepts.CASH + concepts.CASH_EQUIVALENTS)
