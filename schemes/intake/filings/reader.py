"""From a filed document to the figures that are scored."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from schemes.intake.batch import refusal
from schemes.intake.filings import groups, identity, units
from schemes.intake.filings.balance_sheet import has_balance_sheet, read_balance_sheet
from schemes.intake.filings.document import Document, UnreadableError, parse_document
from schemes.intake.filings.income import read_income
from schemes.intake.filings.ledger import Findings, Ledger
from schemes.intake.filings.periods import latest_numbers
from scoring.facts import FIGURES


@dataclass(frozen=True)
class Comparatives:
    """Last year's column: of the same entity, in the same currency, and checked in the same way."""

    period_start: date | None
    period_end: date
    figures: Mapping[str, float]
    origins: Mapping[str, str]


@dataclass(frozen=True)
class Filing:
    file: str
    #: The company number, in upper case and padded to 8.
    reference: str
    name: str
    is_charity: bool
    period_start: date | None
    period_end: date
    consolidated: bool
    prints_profit: bool
    claims_to_be_small: bool
    currency: str
    #: Only those that can be trusted. One that is absent is unknown.
    figures: Mapping[str, float]
    #: For each figure, the tag it came from or how it was worked out.
    origins: Mapping[str, str]
    #: Why a person must check the filing. With none, it is safe to score.
    doubts: tuple[str, ...]
    balance_sheet_known: bool
    comparatives: Comparatives | None = None
    ultimate_parent_named: str | None = None
    #: Whether the accounts report a material uncertainty over going concern. None where they do not say.
    going_concern_doubt: bool | None = None


def read_filing(name: str, *contents: bytes, reference: str | None = None) -> Filing:
    """Reads the documents of one report. `reference` is used only if the report gives no UK number.

    Raises IntakeError for what is not readable accounts.
    """
    try:
        return _read(name, parse_document(*contents), reference)
    except UnreadableError as error:
        raise refusal(name, str(error)) from error


def _read(name: str, document: Document, given: str | None) -> Filing:
    end = identity.period_end(document)
    reference = identity.company_number(document) or given
    if not reference:
        raise UnreadableError(
            "It does not give a company number. Upload it to the company, or give --reference."
        )
    start = identity.period_start(document, end)
    latest = latest_numbers(document.numbers, start, end)
    currency = units.main_currency(latest)
    numbers = [number for number in latest if number.currency in {currency, ""}]

    findings = Findings()
    consolidated = groups.is_group(document)
    if consolidated:
        is_known = _read_group(document, groups.group_ledger(document, numbers), Ledger(numbers), findings)
    else:
        ledger = Ledger(numbers)
        is_known = read_balance_sheet(document, ledger, findings)
        read_income(document, ledger, findings)

    trusted = [figure for figure in FIGURES if figure in findings.figures]
    if doubt := units.doubt_about_units(document, currency):
        findings.doubts.append(doubt)
        trusted, is_known = [figure for figure in trusted if figure == "employees"], False
    return Filing(
        file=name,
        reference=reference,
        name=identity.company_name(document),
        is_charity=identity.is_charity(document),
        period_start=start,
        period_end=end,
        consolidated=consolidated,
        prints_profit="pre_tax_profit" in findings.figures or identity.prints_profit(document),
        claims_to_be_small=identity.claims_to_be_small(document),
        currency=currency,
        figures={figure: findings.figures[figure].value for figure in trusted},
        origins={figure: findings.figures[figure].origin for figure in trusted},
        doubts=tuple(findings.doubts),
        balance_sheet_known=is_known,
    )


def _read_group(document: Document, group: Ledger, unmarked: Ledger, findings: Findings) -> bool:
    if has_balance_sheet(group):
        is_known = read_balance_sheet(document, group, findings)
    else:
        is_known = False
        findings.keep("intangible_assets", groups.group_intangibles(group, unmarked))
        findings.doubts.append(
            "These are group accounts, but no balance sheet is tagged as the group's. "
            "The parent company's own figures would give a wrong score."
        )
    read_income(document, unmarked if groups.notes_are_the_groups(group, unmarked) else group, findings)
    if (
        not findings.doubts
        and "pre_tax_profit" not in findings.figures
        and groups.omits_profit(document, unmarked)
    ):
        findings.doubts.append("These are group accounts, but no profit before tax is tagged as the group's.")
    return is_known
