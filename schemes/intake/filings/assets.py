"""The top of the balance sheet, down to total assets less current liabilities."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from schemes.intake.filings import concepts
from schemes.intake.filings.concepts import Line
from schemes.intake.filings.ledger import NIL, Amount, Ledger, added

#: The names are long and vary, and companies add their own.
_HELD = (
    r"^(?!.*(?:Other ?Than|Transfer|Reclass|Gain|Loss|Profit|Increase|Decrease"
    r"|Cash|Equity|Amount|Impairment))"
)
ASSETS_FOR_SALE = re.compile(
    _HELD + r"(?!.*Liabilit).*(?:Assets|Disposal ?Groups?).*Held.?For.?(?:Sale|Distribution)", re.I
)
LIABILITIES_FOR_SALE = re.compile(_HELD + r".*Liabilit.*Held.?For.?(?:Sale|Distribution)", re.I)


@dataclass(frozen=True, slots=True)
class Assets:
    fixed: Amount
    current: Amount
    current_liabilities: Amount
    #: Prepayments, unpaid share capital and a pension surplus, where they have lines of their own.
    other: float

    @property
    def total(self) -> float:
        return self.fixed.value + self.current.value + self.other

    @property
    def less_current_liabilities(self) -> float:
        return self.total - self.current_liabilities.value

    @property
    def remainders(self) -> int:
        return sum(line.is_remainder for line in (self.fixed, self.current, self.current_liabilities))


def possible_assets(ledger: Ledger, pension_surplus: float) -> list[Assets]:
    """Each reading of the lines that agrees with every subtotal the sheet states, best first."""
    return sorted(
        _readings(ledger, pension_surplus),
        key=lambda assets: (assets.remainders, not _meets(ledger, concepts.TOTAL_ASSETS, assets.total)),
    )


def _readings(ledger: Ledger, pension_surplus: float) -> Iterator[Assets]:
    # Without a subtotal to show it among the assets, a surplus is taken to stand below the creditors.
    has_subtotal = ledger.first(concepts.CAPITAL_EMPLOYED + concepts.TOTAL_ASSETS)
    surpluses = [0.0, pension_surplus] if pension_surplus and has_subtotal else [0.0]
    for prepaid, unpaid, surplus in product(
        _optional(ledger, concepts.PREPAYMENTS), _optional(ledger, concepts.UNPAID_CAPITAL), surpluses
    ):
        for current, liabilities in _current_items(ledger, prepaid):
            net = current.value + prepaid - liabilities.value
            if not any(_meets(ledger, concepts.NET_CURRENT_ASSETS, value) for value in (net, net + unpaid)):
                continue
            for fixed in _fixed_assets(ledger, net + unpaid + surplus, current.value):
                assets = Assets(fixed, current, liabilities, prepaid + unpaid + surplus)
                if _meets(ledger, concepts.CAPITAL_EMPLOYED, assets.less_current_liabilities) and (
                    not surplus or _meets(ledger, concepts.TOTAL_ASSETS, assets.total)
                ):
                    yield assets


def intangibles(ledger: Ledger) -> Amount | None:
    return ledger.first(concepts.INTANGIBLES) or ledger.total(concepts.INTANGIBLE_PARTS)


def debtor_readings(ledger: Ledger) -> list[Amount]:
    both = ledger.total((concepts.CURRENT_DEBTORS, concepts.LATER_DEBTORS))
    return ledger.readings(concepts.DEBTORS + concepts.CURRENT_DEBTORS) + ([both] if both else [])


def _optional(ledger: Ledger, line: Line) -> list[float]:
    """A line that may stand alone, or may be a note on an amount that is already counted."""
    amount = ledger.first(line)
    if not amount or not amount.value:
        return [0.0]
    stands_alone = ledger.first(tuple(tag for tag in line if "NotExpressed" in tag.concept))
    return [amount.value, 0.0] if stands_alone else [0.0, amount.value]


def _meets(ledger: Ledger, subtotal: Line, value: float) -> bool:
    # "Net current liabilities" are often tagged without a sign. The funds settle it further down.
    stated = ledger.readings(subtotal)
    return not stated or any(ledger.agree(abs(amount.value), abs(value)) for amount in stated)


def _remainder(ledger: Ledger, value: float, origin: str) -> list[Amount]:
    return (
        [Amount(round(value, 6), origin, is_remainder=True)]
        if value > 0 and not ledger.agree(value, 0)
        else []
    )


def _current_items(ledger: Ledger, prepaid: float) -> Iterator[tuple[Amount, Amount]]:
    """Current assets and liabilities. At most one of them is worked back from their difference."""
    assets = _with_held_for_sale(ledger, concepts.CURRENT_ASSETS, ASSETS_FOR_SALE)
    creditors = [
        a.positive() for a in _with_held_for_sale(ledger, concepts.CURRENT_LIABILITIES, LIABILITIES_FOR_SALE)
    ]
    if (
        creditors
        and (leases := ledger.first(concepts.CURRENT_LEASES))
        and ledger.first(concepts.NET_CURRENT_ASSETS)
    ):
        creditors += filter(None, [added([creditors[0], leases.positive()])])
    owed, later = ledger.first(concepts.TOTAL_LIABILITIES), ledger.first(concepts.NON_CURRENT_LIABILITIES)
    if owed and later and not creditors:
        origin = "Total liabilities less non-current liabilities"
        creditors = _remainder(ledger, abs(owed.value) - abs(later.value), origin)
    undated = [amount.positive() for amount in ledger.readings(concepts.UNDATED_CREDITORS)]
    net = ledger.first(concepts.NET_CURRENT_ASSETS)
    yield from product(assets or _summed_current_assets(ledger), creditors or [*undated, NIL])
    if net and assets and creditors:
        # A small company's creditors can be a balance in its favour.
        for current, owed in product(assets, creditors):
            if ledger.agree(current.value + prepaid + owed.value, net.value):
                yield current, owed.negated()
    elif net and assets and assets[0].value >= 0:
        gap = assets[0].value + prepaid - net.value
        yield from product(assets[:1], _remainder(ledger, gap, "Current assets less net current assets"))
    elif net and creditors:
        gap = net.value + creditors[0].value - prepaid
        yield from product(
            _remainder(ledger, gap, "Net current assets plus current liabilities"), creditors[:1]
        )


def held_for_sale(ledger: Ledger, held: re.Pattern[str]) -> list[Amount]:
    return [amount.positive() for amount in ledger.matching(held) or ledger.labelled(held) if amount.value]


def _with_held_for_sale(ledger: Ledger, total: Line, held: re.Pattern[str]) -> list[Amount]:
    """What is held for sale is current, whether it is printed within the subtotal or beside it."""
    within = ledger.readings(total)
    extra = next(iter(held_for_sale(ledger, held)), None)
    parts = ledger.parts(total) if extra else []
    if extra is None or any(held.search(part.concept) or held.search(part.label) for part in parts):
        return within
    beside = [whole for amount in within if (whole := added([amount.positive(), extra]))]
    if stated := [amount for amount in within if any(ledger.agree(amount.value, b.value) for b in beside)]:
        return stated  # The sheet has a subtotal on each side of the line.
    return beside + within if parts else within + beside


def _summed_current_assets(ledger: Ledger) -> list[Amount]:
    lines = (concepts.STOCKS, concepts.CURRENT_INVESTMENTS, concepts.CASH + concepts.CASH_EQUIVALENTS)
    others = [amount for amount in map(ledger.first, lines) if amount]
    sums = [added([*others, debtors]) for debtors in debtor_readings(ledger)] or [added(others)]
    return [total or NIL for total in sums]


def _fixed_assets(ledger: Ledger, net_of_the_rest: float, current_assets: float) -> list[Amount]:
    if tagged := ledger.readings(concepts.FIXED_ASSETS):
        return tagged
    parts = added(filter(None, [intangibles(ledger), *map(ledger.first, concepts.OTHER_FIXED_ASSETS)]))
    readings = [parts or NIL]
    if current_assets < 0:
        return readings  # A remainder would hide a wrong sign.
    has_current = ledger.first(concepts.CURRENT_ASSETS)
    has_net = ledger.first(concepts.NET_CURRENT_ASSETS)
    if not has_net and not (has_current and ledger.first(concepts.CURRENT_LIABILITIES)):
        return readings  # A remainder would hide another untagged line.
    if subtotal := ledger.first(concepts.CAPITAL_EMPLOYED):
        origin = "Total assets less current liabilities, less net current assets"
        readings += _remainder(ledger, subtotal.value - net_of_the_rest, origin)
    elif total := ledger.first(concepts.TOTAL_ASSETS):
        readings += _remainder(ledger, total.value - current_assets, "Total assets less current assets")
    return readings
