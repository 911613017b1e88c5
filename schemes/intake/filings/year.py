"""One year's figures, from the tags of the company or of its group."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from schemes.intake.filings import groups
from schemes.intake.filings.balance_sheet import has_balance_sheet, read_balance_sheet
from schemes.intake.filings.captions import Captions
from schemes.intake.filings.document import Document, Number
from schemes.intake.filings.income import read_income
from schemes.intake.filings.ledger import BALANCE_SHEET, Findings, Ledger
from schemes.intake.filings.signs import with_printed_losses
from scoring.facts import FIGURES

#: The scored figures that a balance sheet does not give or imply.
NEEDED = frozenset({"turnover", "pre_tax_profit", "employee_remuneration", "trade_creditors"})


@dataclass(slots=True)
class Year:
    ledger: Ledger
    captions: Captions
    findings: Findings
    is_sheet_known: bool = False
    #: For each line that is printed but was read neither way, why not.
    unread: dict[str, str] = field(default_factory=dict)

    def keep_only_employees(self) -> None:
        self.findings.figures = {name: a for name, a in self.findings.figures.items() if name == "employees"}
        self.is_sheet_known = False

    def forget_money(self) -> None:
        """Leaves each sum of money that the tags gave to be supplied by the print."""
        lost = [name for name, amount in self.findings.figures.items() if amount.value and name in NEEDED]
        self.keep_only_employees()
        self.findings.lack(BALANCE_SHEET, "The balance sheet is tagged in the wrong units.")
        for name in lost:
            self.findings.lack(name, f"{FIGURES[name]} is tagged in the wrong units.")


def read_year(
    document: Document,
    dated: Sequence[Number],
    currency: str,
    *,
    consolidated: bool,
    is_last_year: bool = False,
) -> Year:
    numbers = with_printed_losses(number for number in dated if number.currency in {currency, ""})
    unmarked = Ledger(numbers)
    ledger = groups.group_ledger(document, numbers) if consolidated else unmarked
    year = Year(ledger, Captions(document.printed, ledger.unit, is_last_year=is_last_year), Findings())
    if consolidated:
        _read_group(document, year, unmarked)
    else:
        year.is_sheet_known = read_balance_sheet(document, ledger, year.captions, year.findings)
        read_income(document, ledger, year.captions, year.findings)
    return year


def _read_group(document: Document, year: Year, unmarked: Ledger) -> None:
    group, findings = year.ledger, year.findings
    if has_balance_sheet(group):
        year.is_sheet_known = read_balance_sheet(document, group, year.captions, findings)
    else:
        findings.keep("intangible_assets", groups.group_intangibles(group, unmarked))
        findings.lack(
            BALANCE_SHEET,
            "These are group accounts, but no balance sheet is tagged as the group's. "
            "The parent company's own figures would give a wrong score.",
        )
    notes = unmarked if groups.notes_are_the_groups(group, unmarked) else group
    read_income(document, notes, year.captions, findings)
    is_sought = "pre_tax_profit" not in findings.figures.keys() | findings.questioned
    if is_sought and groups.omits_profit(document, unmarked):
        findings.lack(
            "pre_tax_profit", "These are group accounts, but no profit before tax is tagged as the group's."
        )
