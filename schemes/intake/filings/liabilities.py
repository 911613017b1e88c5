"""What stands between total assets less current liabilities and net assets."""

import re
from collections.abc import Iterator
from itertools import combinations

from schemes.intake.filings import concepts
from schemes.intake.filings.ledger import NIL, Amount, Ledger

# These lines go by many names and are not scored. They matter only as proof that the sheet adds up.
PROVISIONS = re.compile(
    r"^(?!Additional|Increase|Decrease).*(Provisions|DeferredTax|NotExpressedWithinCreditors)"
)
ACCRUALS = re.compile(r"AccruedLiabilities|Accruals|DeferredIncome|Grants")
#: Accruals that are marked with one of these are a part of creditors, and not a line of their own.
MATURITIES = frozenset(
    {"WithinOneYear", "AfterOneYear", "CurrentFinancialInstruments", "Non-currentFinancialInstruments"}
)
PENSIONS = re.compile(
    r"(Pension|DefinedBenefit|RetirementBenefit|Post-employment)(?!.*(Cost|Expense|Contribution))"
)
PRINTED_LINE = re.compile(
    r"\b(?:pension|retirement benefit|defined benefit|provisions?|deferred (?:tax|income)|accruals)"
    r"[a-z /()\n-]{0,50}?\n(?:\d{1,2}\n)?\(?\n?(\d[\d,]{2,15})",
    re.I,
)
MOST_LINES = 3
MOST_CANDIDATES = 12


class Deductions:
    def __init__(self, ledger: Ledger, printed: str) -> None:
        self._ledger = ledger
        sizes = ledger.sizes(ACCRUALS, without=MATURITIES) + ledger.sizes(PROVISIONS)
        provisions = list(dict.fromkeys(sizes))[:MOST_CANDIDATES]
        untagged = [float(match.replace(",", "")) * ledger.unit for match in PRINTED_LINE.findall(printed)]
        # A pension scheme may be in surplus.
        either_way = [0.0]
        for size in ledger.sizes(PENSIONS)[:MOST_CANDIDATES] + untagged[:MOST_CANDIDATES]:
            either_way += [size, -size]
        self._sums = {
            sum(lines) + last
            for count in range(MOST_LINES + 1)
            for lines in combinations(provisions, count)
            for last in either_way
        }
        self._explained: dict[float, bool] = {}

    def explain(self, gap: float) -> bool:
        """Whether provisions, accruals and a pension line come to this amount."""
        if gap not in self._explained:
            self._explained[gap] = any(self._ledger.agree(total, gap) for total in self._sums)
        return self._explained[gap]

    def long_term_creditors(self, gap: float) -> Amount | None:
        """The creditors due after a year which, with the other deductions, fill the gap."""
        return next(self._fitting(gap), None)

    def _fitting(self, gap: float) -> Iterator[Amount]:
        ledger = self._ledger
        tagged = [amount.positive() for amount in ledger.readings(concepts.LONG_TERM_CREDITORS)]
        totals = [amount.positive() for amount in ledger.readings(concepts.NON_CURRENT_LIABILITIES)]
        yield from (amount for amount in tagged if self.explain(gap - amount.value))
        yield from (self._without_provisions(total) for total in totals if ledger.agree(total.value, gap))
        if not tagged and not totals:
            undated = [amount.positive() for amount in ledger.readings(concepts.UNDATED_CREDITORS)]
            yield from (amount for amount in [NIL, *undated] if self.explain(gap - amount.value))

    def _without_provisions(self, total: Amount) -> Amount:
        lines = filter(None, map(self._ledger.first, concepts.NON_CURRENT_PROVISIONS))
        # A set, because one amount is often tagged both as deferred tax and as the provisions subtotal.
        provisions = sum({abs(line.value) for line in lines})
        if not 0 < provisions <= total.value:
            return total
        return Amount(total.value - provisions, f"{total.origin}, less provisions, deferred tax and pensions")
