"""From a filed document to the figures that are scored."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from schemes.intake import printed
from schemes.intake.batch import refusal
from schemes.intake.filings import groups, identity, periods, units
from schemes.intake.filings.document import Document, Number, UnreadableError, parse_document
from schemes.intake.filings.ledger import Findings
from schemes.intake.filings.narrative import Narrative
from schemes.intake.filings.print_check import add_print, printed_year, proves_sheet
from schemes.intake.filings.silences import doubt_silences
from schemes.intake.filings.year import Year, read_year
from scoring.facts import FIGURES


@dataclass(frozen=True)
class Spot:
    """Where a figure is printed in a PDF."""

    #: Counted from 1.
    page: int
    #: Left, top, right and bottom, as shares of the page's width and height once it is upright.
    box: tuple[float, float, float, float]
    #: A PNG of its line, with the figure marked.
    cutting: bytes = field(repr=False)


@dataclass(frozen=True)
class Comparatives:
    """Last year's column: of the same entity, in the same currency, and checked in the same way."""

    period_start: date | None
    period_end: date
    figures: Mapping[str, float]
    origins: Mapping[str, str]
    spots: Mapping[str, Spot] = field(default_factory=dict)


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
    #: For a PDF: where each figure is printed, and each that was left out, if its line was found.
    spots: Mapping[str, Spot] = field(default_factory=dict)
    #: For a PDF: those of the `doubts` that are about one figure, by its name.
    left_out: Mapping[str, str] = field(default_factory=dict)
    #: For a PDF: each sum that was checked, in words, and whether it holds.
    sums: tuple[tuple[str, bool], ...] = ()


def read_filing(name: str, *contents: bytes, reference: str | None = None) -> Filing:
    """Reads the documents of one report. `reference` is used only if the report gives no UK number.

    Raises IntakeError for what is not readable accounts.
    """
    try:
        return _read(name, parse_document(*contents), reference)
    except UnreadableError as error:
        raise refusal(name, str(error)) from error


@dataclass(frozen=True)
class _Basis:
    """What both years are read on."""

    document: Document
    consolidated: bool
    #: That of the tags.
    currency: str
    #: Only where they are of the same entity as the tags.
    statements: printed.Statements | None = None
    #: False where the print shows that the tags have the wrong currency or scale.
    trusts_tagged_money: bool = True

    def read(self, numbers: Sequence[Number], end: date, *, is_last_year: bool = False) -> Year:
        year = read_year(
            self.document, numbers, self.currency, consolidated=self.consolidated, is_last_year=is_last_year
        )
        if not self.trusts_tagged_money:
            year.forget_money()
        if self.statements and (shown := printed_year(self.statements, end)):
            add_print(year, shown, self.statements.scale or 1)
        return year


def _read(name: str, document: Document, given: str | None) -> Filing:
    end = identity.period_end(document)
    narrative = Narrative(document)
    reference = _reference(document, narrative, given)
    start = identity.period_start(document, end)
    latest = periods.period_numbers(document.numbers, start, end)
    is_small = identity.claims_to_be_small(document)
    basis = _Basis(document, groups.is_group(document), units.main_currency(latest))
    units_doubt = units.doubt_about_units(document, basis.currency)

    def read_latest() -> Year:
        year = basis.read(latest, end)
        if year.is_sheet_known:
            doubt_silences(year, is_small=is_small)
        return year

    year = read_latest()
    # Reading the print is slow, and small companies' filings come by the thousand.
    is_settled = is_small and not (units_doubt or basis.consolidated or _leaves_a_question(document, year))
    if document.pages and not is_settled:
        basis = _with_print(
            basis, printed.read_statements(narrative.pages, end), end, doubts_units=bool(units_doubt)
        )
        year = read_latest()
    statements = basis.statements
    if units_doubt and basis.trusts_tagged_money:
        year.keep_only_employees()
        year.findings.doubts.append(units_doubt)
    figures, origins = _values_and_origins(year.findings)
    printed_currency = statements.currency if statements and not basis.trusts_tagged_money else None
    return Filing(
        file=name,
        reference=reference,
        name=identity.company_name(document),
        is_charity=identity.is_charity(document) or bool(statements and statements.is_charity),
        period_start=start,
        period_end=end,
        consolidated=basis.consolidated,
        prints_profit="pre_tax_profit" in figures or identity.prints_profit(document),
        claims_to_be_small=is_small,
        currency=printed_currency or basis.currency,
        figures=figures,
        origins=origins,
        doubts=tuple(year.findings.doubts),
        balance_sheet_known=year.is_sheet_known,
        comparatives=None if units_doubt in year.findings.doubts else _comparatives(basis, start),
        ultimate_parent_named=narrative.ultimate_parent(),
        going_concern_doubt=narrative.going_concern_doubt(),
    )


def _leaves_a_question(document: Document, year: Year) -> bool:
    """Only the print can prove that a list of creditors has no trade creditors in it."""
    is_listed = (
        "trade_creditors" not in year.findings.figures and "other creditors" in document.printed.lower()
    )
    return is_listed or bool(year.findings.doubts)


def _with_print(basis: _Basis, statements: printed.Statements, end: date, *, doubts_units: bool) -> _Basis:
    if statements.consolidated:
        basis = replace(basis, consolidated=True)
    elif basis.consolidated:
        return basis  # They may be the parent's.
    if doubts_units:
        is_settled = statements.currency and proves_sheet(printed_year(statements, end))
        return replace(basis, statements=statements, trusts_tagged_money=False) if is_settled else basis
    return replace(basis, statements=statements) if statements.currency in {None, basis.currency} else basis


def _values_and_origins(findings: Findings) -> tuple[dict[str, float], dict[str, str]]:
    found = {figure: findings.figures[figure] for figure in FIGURES if figure in findings.figures}
    return (
        {figure: amount.value for figure, amount in found.items()},
        {figure: amount.origin for figure, amount in found.items()},
    )


def _reference(document: Document, narrative: Narrative, given: str | None) -> str:
    foreign = identity.foreign_number(document)
    if (
        reference := identity.company_number(document)
        or (None if foreign else narrative.company_number())
        or given
    ):
        return reference
    raise identity.lacks_number(foreign)


def _comparatives(basis: _Basis, start: date | None) -> Comparatives | None:
    if start is None:
        return None
    tagged = basis.document.numbers
    first, end = periods.period_before(tagged, start)
    numbers = periods.as_restated(periods.period_numbers(tagged, first, end))
    year = basis.read(numbers, end, is_last_year=True)
    figures, origins = _values_and_origins(year.findings)
    # In a company's first accounts, software may tag last year's column with zeros.
    if year.findings.doubts or not year.is_sheet_known or not any(figures.values()):
        return None
    shown = printed_year(basis.statements, end)
    return Comparatives(first or (shown.period_start if shown else None), end, figures, origins)
