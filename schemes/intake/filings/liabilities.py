"""What stands between total assets less current liabilities and net assets."""

import re
from collections.abc import Iterator
from itertools import product

from schemes.intake.filings import concepts
from schemes.intake.filings.concepts import Line
from schemes.intake.filings.ledger import NIL, Amount, Ledger

# These lines go by many names and are not scored. They matter only as proof that the sheet adds up.
#: Leaves out the year's movements, and totals that merely mention a line.
BALANCE = (
    r"^(?!NetAssets|GainLoss|Tax(?!ation)|Additional)"
    r"(?!.*(?:Increase|Decrease|Expense|Cost|Contribution|Charged|Used|Reversed|Debtors)).*"
)
DEFERRED_TAX = re.compile(BALANCE + r"DeferredTax(?!Assets)")
PROVISIONS = re.compile(BALANCE + r"Provisions")
ACCRUALS = re.compile(
    BALANCE + r"(?:AccruedLiabilities|Accruals|DeferredIncome|Grants|NotExpressedWithinCreditors)"
)
#: Some software gives a maturity to the line that the taxonomy defines as outside creditors.
SEPARATE_ACCRUALS = re.compile(r"NotExpressedWithinCreditors")
#: Accruals that are marked with one of these are a part of creditors, and not a line of their own.
MATURITIES = frozenset(
    {"WithinOneYear", "AfterOneYear", "CurrentFinancialInstruments", "Non-currentFinancialInstruments"}
)
PENSIONS = re.compile(BALANCE + r"(?:Pension|DefinedBenefit|RetirementBenefit|Post-employment)")
#: The first amount after a line's name and its note number.
PRINTED_AMOUNT = r"\n(?:\d{1,2}\n)?\(?\n?(\d[\d,]{2,15})"
PRINTED_DEDUCTION = re.compile(
    r"\b(?:pension|retirement benefit|defined benefit|provisions?|deferred (?:tax|income)|accruals)"
    r"[a-z /()\n-]{0,50}?" + PRINTED_AMOUNT,
    re.I,
)
PRINTED_CREDITORS = re.compile(
    r"\bcreditors\W{1,4}(?:amounts\s)?(?:falling\s)?due\s(?:after|in)\s(?:more\sthan\s)?(?:one|1)\syear"
    + PRINTED_AMOUNT,
    re.I,
)
#: For each kind of line. The more sums are tried, the likelier that one fits by chance.
MOST_TAGGED = 4
MOST_PRINTED = 12


class Deductions:
    def __init__(self, ledger: Ledger, printed: str) -> None:
        self._ledger = ledger
        self._printed_creditors = _printed(PRINTED_CREDITORS, printed, ledger)
        kinds = (
            ledger.sizes(DEFERRED_TAX),
            ledger.sizes(PROVISIONS),
            ledger.sizes(SEPARATE_ACCRUALS) or ledger.sizes(ACCRUALS, without=MATURITIES),
        )
        either_way = ledger.sizes(PENSIONS)[:MOST_TAGGED] + _printed(PRINTED_DEDUCTION, printed, ledger)
        self._sums = {
            # A set, because one amount is often tagged both as deferred tax and as provisions.
            sum(set(lines)) + sign * last
            for lines in product(*([0.0, *sizes[:MOST_TAGGED]] for sizes in kinds))
            for last in (0.0, *either_way)
            for sign in (1, -1)  # A pension scheme may be in surplus.
        }
        self._explained: dict[float, bool] = {}

    def explain(self, gap: float) -> bool:
        """Whether provisions, accruals and a pension line come to this amount."""
        if gap not in self._explained:
            self._explained[gap] = any(self._ledger.agree(total, gap) for total in self._sums)
        return self._explained[gap]

    def long_term_creditors(self, gap: float, current_liabilities: float) -> Amount | None:
        """The creditors due after a year which, with the other deductions, fill the gap."""
        return next(self._fitting(gap, current_liabilities), None)

    def _fitting(self, gap: float, current: float) -> Iterator[Amount]:
        def fitting(amounts: list[Amount]) -> Iterator[Amount]:
            return (amount for amount in amounts if self.explain(gap - amount.value))

        tagged = self._owed(concepts.LONG_TERM_CREDITORS)
        totals = self._owed(concepts.NON_CURRENT_LIABILITIES)
        remainders = [
            Amount(total.value - current, "Total liabilities less current liabilities")
            for total in self._owed(concepts.TOTAL_LIABILITIES)
            if current and total.value > current
        ]
        yield from fitting(tagged)
        for total in totals + remainders:
            if self._ledger.agree(total.value, gap):
                yield self._without_provisions(total)
        yield from fitting(totals)
        # Some software gives both lines of creditors the same maturity, or neither line any.
        if all(amount.value == current for amount in tagged) and not totals:
            others = self._owed(concepts.UNDATED_CREDITORS) + self._owed(concepts.CURRENT_LIABILITIES)
            origin = "Printed as creditors due after a year, and the balance sheet adds up with it"
            printed = [Amount(value, origin) for value in self._printed_creditors]
            unused = [amount for amount in others if amount.value not in (0, current)]
            yield from fitting([NIL] if self._ledger.agree(gap, 0) else [*printed, *unused, NIL])

    def _owed(self, line: Line) -> list[Amount]:
        return [amount.positive() for amount in self._ledger.readings(line)]

    def _without_provisions(self, total: Amount) -> Amount:
        lines = filter(None, map(self._ledger.first, concepts.NON_CURRENT_PROVISIONS))
        # A set, because one amount is often tagged both as deferred tax and as the provisions subtotal.
        provisions = sum({abs(line.value) for line in lines})
        if not 0 < provisions <= total.value:
            return total
        return Amount(total.value - provisions, f"{total.origin}, less provisions, deferred tax and pensions")


def _printed(line: re.Pattern[str], printed: str, ledger: Ledger) -> list[float]:
    amounts = (float(match.replace(",", "")) * ledger.unit for match in line.findall(printed))
    return list(dict.fromkeys(amounts))[:MOST_PRINTED]
