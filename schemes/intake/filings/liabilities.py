"""What stands between total assets less current liabilities and net assets."""

import re
from collections.abc import Iterator
from itertools import product

from schemes.intake.filings import concepts, pensions
from schemes.intake.filings.captions import Captions, caption
from schemes.intake.filings.concepts import Line
from schemes.intake.filings.document import Number
from schemes.intake.filings.ledger import NIL, Amount, Ledger, added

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
MATURITIES = concepts.SOON | concepts.LATER
PENSIONS = re.compile(BALANCE + r"(?:Pension|DefinedBenefit|RetirementBenefit|Post-employment)")
PRINTED_PENSION = caption(r"\b(?:pension|retirement benefit|defined benefit)[a-z /()\n-]{0,50}?")
PRINTED_DEDUCTION = caption(r"\b(?:provisions?|deferred (?:tax|income)|accruals)[a-z /()\n-]{0,50}?")
PRINTED_CREDITORS = caption(
    r"\bcreditors\W{1,4}(?:amounts\s)?(?:falling\s)?due\s(?:after|in)\s(?:more\sthan\s)?(?:one|1)\syear"
)
#: Among non-current liabilities, by a line's tag or its label.
NOT_A_CREDITOR = re.compile(r"provision|deferred ?(?:income ?)?tax|employee ?benefit", re.I)
#: For each kind of line. The more sums are tried, the likelier that one fits by chance.
MOST_TAGGED = 4
WITHOUT_PROVISIONS = "less provisions, deferred tax and pensions"
#: Stands for creditors that the sheet has, but that cannot be told from its provisions.
UNTOLD = Amount(0.0, "Unknown")


class Deductions:
    def __init__(self, ledger: Ledger, captions: Captions) -> None:
        self._ledger = ledger
        self._printed_creditors = captions.sizes(PRINTED_CREDITORS)
        self.pension = pensions.net_deficit(ledger)
        kinds = (
            ledger.sizes(DEFERRED_TAX),
            ledger.sizes(PROVISIONS),
            ledger.sizes(SEPARATE_ACCRUALS) or ledger.sizes(ACCRUALS, without=MATURITIES),
        )
        # A set, because one amount is often tagged both as deferred tax and as provisions.
        tagged = {sum(set(lines)) for lines in product(*([0.0, *sizes[:MOST_TAGGED]] for sizes in kinds))}
        self._printed_pensions = captions.sizes(PRINTED_PENSION)
        without_pensions = {
            total + last for total in tagged for last in (0.0, *captions.sizes(PRINTED_DEDUCTION))
        }
        self._tagged = tagged
        schemes = [
            *([abs(self.pension.value)] if self.pension else []),
            *ledger.sizes(PENSIONS)[:MOST_TAGGED],
        ]
        self._sums = without_pensions | {
            total + sign * size
            for total in tagged
            for size in schemes + self._printed_pensions
            for sign in (1, -1)  # A pension scheme may be in surplus.
        }
        self._explained: dict[float, bool] = {}

    def pension_deficit(self, gap: float, creditors: Amount) -> Amount | None:
        """With the sign that the sheet needs, where a pension line helps the creditors to fill the gap."""
        if creditors.origin.endswith(WITHOUT_PROVISIONS):
            return self.pension or added(map(Amount.of, filter(pensions.is_pension, self._parts(gap))))
        gap -= creditors.value

        def fits(deficit: float) -> bool:
            return any(self._ledger.agree(total + deficit, gap) for total in self._tagged)

        if fits(0) or (self.pension and fits(self.pension.value)):
            return self.pension
        if self.pension:
            return self.pension.negated() if fits(-self.pension.value) else self.pension
        origin = "Printed as a pension line, and the balance sheet adds up with it"
        sizes = (sign * size for size in self._printed_pensions for sign in (1, -1))
        return next((Amount(size, origin) for size in sizes if fits(size)), None)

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
            if current and total.value > current and not totals
        ]
        leases = self._owed(concepts.NON_CURRENT_LEASES)[:1]
        yield from fitting(tagged)
        yield from fitting([both for pair in product(tagged, leases) if (both := added(pair))])
        for total in totals + remainders:
            if self._ledger.agree(total.value, gap):
                yield self._without_provisions(total)
        yield from fitting(totals)
        if not tagged and not totals and (debts := self._debts()):
            yield from fitting([debts])
        # Some software gives both lines of creditors the same maturity, or neither line any.
        if all(amount.value == current for amount in tagged) and not totals:
            others = self._owed(concepts.UNDATED_CREDITORS) + self._owed(concepts.CURRENT_LIABILITIES)
            origin = "Printed as creditors due after a year, and the balance sheet adds up with it"
            printed = [Amount(value, origin) for value in self._printed_creditors]
            unused = [amount for amount in others if amount.value not in (0, current)]
            yield from fitting([NIL] if self._ledger.agree(gap, 0) else [*printed, *unused, NIL])

    def _owed(self, line: Line) -> list[Amount]:
        return [amount.positive() for amount in self._ledger.readings(line)]

    def _debts(self) -> Amount | None:
        return added(line.positive() for line in map(self._ledger.first, concepts.NON_CURRENT_DEBTS) if line)

    def _parts(self, total: float) -> list[Number]:
        """The printed lines of non-current liabilities."""
        debts = sum(concepts.NON_CURRENT_DEBTS, ())
        return self._ledger.parts(concepts.NON_CURRENT_LIABILITIES) or self._ledger.section(debts, total)

    def _without_provisions(self, total: Amount) -> Amount:
        ledger = self._ledger
        if parts := self._parts(total.value):
            provisions = sum(abs(part.value or 0) for part in parts if _is_provision(part))
        else:
            provisions = self._provisions()
            debts = self._debts()
            if provisions > total.value or (
                debts and not ledger.agree(debts.value + provisions, total.value)
            ):
                return UNTOLD
        if not provisions:
            return total
        return Amount(round(max(total.value - provisions, 0), 6), f"{total.origin}, {WITHOUT_PROVISIONS}")

    def _provisions(self) -> float:
        """A surplus or a deferred tax asset is no part of the liabilities."""
        first = self._ledger.first
        tax = first(concepts.DEFERRED_TAX)
        pension = first(concepts.PENSION_DEFICIT) or (
            self.pension if self.pension and self.pension.value > 0 else first(concepts.EMPLOYEE_PROVISIONS)
        )
        # A set, because one amount is often tagged both as deferred tax and as the provisions subtotal.
        sizes = {abs(line.value) for line in (first(concepts.NON_CURRENT_PROVISIONS), tax, pension) if line}
        return sum(sizes | {0 if tax else max((first(concepts.NET_DEFERRED_TAX) or NIL).value, 0)})


def _is_provision(part: Number) -> bool:
    return pensions.is_pension(part) or bool(NOT_A_CREDITOR.search(part.description))
