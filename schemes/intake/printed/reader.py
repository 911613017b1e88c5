"""From pages to both years' figures."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from schemes.intake.printed import balance_notes, dividends, staff
from schemes.intake.printed.balance_sheet import read_balance_sheet
from schemes.intake.printed.charity import read_activities
from schemes.intake.printed.choice import Chosen, choose
from schemes.intake.printed.dates import dates_in, is_period, start_of_period, year_to
from schemes.intake.printed.findings import Findings, Source
from schemes.intake.printed.income import read_income
from schemes.intake.printed.notes import notes_for
from schemes.intake.printed.page import Page, bounded
from schemes.intake.printed.periods import end_of_period_before
from schemes.intake.printed.results import Statements, Year
from schemes.intake.printed.sheet_labels import MINORITY, Part
from schemes.intake.printed.sheet_proof import Sheet, prove
from schemes.intake.printed.statements import Statement
from schemes.intake.printed.tables import Table, find_tables
from schemes.intake.printed.units import Unit, agreed
from schemes.intake.printed.witnesses import unit_of
from scoring.facts import FIGURES


@dataclass(frozen=True)
class _Accounts:
    pages: Sequence[Page]
    tables: Sequence[Table]
    chosen: Chosen
    #: The statement whose columns say which years there are.
    lead: Statement
    unit: Unit
    sheet_has_scale: bool
    income_has_scale: bool
    movements: Sequence[dividends.Movements]


def read_statements(pages: Sequence[Page], period_end: date | None = None) -> Statements:
    """`period_end` is for statements that print no full date. One that they contradict raises a doubt."""
    pages, is_whole = bounded(pages)
    doubts = [] if is_whole else ["The document is too long, and only its start was read."]
    tables = find_tables(pages)
    chosen = choose(tables)
    if not (lead := chosen.sheet or chosen.income):
        return Statements(chosen.consolidated, None, None, chosen.is_charity, ())
    of_sheet, of_income = (
        unit_of(each, tables) if each else Unit() for each in (chosen.sheet, chosen.income)
    )
    unit = agreed([of_sheet, of_income])
    currencies = {of_sheet.currency, of_income.currency} - {None}
    unit = Unit() if len(currencies) > 1 else unit
    has_minority = any(MINORITY.search(entry.key) for entry in lead.entries(0))
    movements = dividends.movements_in_equity(pages, has_minority)
    accounts = _Accounts(
        pages, tables, chosen, lead, unit, bool(of_sheet.scale), bool(of_income.scale), movements
    )
    doubts += chosen.doubts
    printed_end = lead.end(0) or (chosen.income.end(0) if chosen.income else None)
    year = lead.column(0).year
    if period_end and (printed_end or period_end) != period_end:
        doubts.append(f"The statements are made up to {printed_end}, not {period_end}.")
    elif period_end and not lead.is_headed_for(period_end):
        doubts.append(f"The statements are headed {year}, but the period ends on {period_end}.")
        period_end = None
    latest = _read_year(accounts, 0, printed_end or period_end, doubts)
    years = [latest]
    if len(lead.columns) > 1 and any(entry.value for entry in lead.entries(1)):
        years.append(_read_year(accounts, 1, _previous_end(lead, latest), []))
    return Statements(chosen.consolidated, unit.currency, unit.scale, chosen.is_charity, tuple(years))


def _previous_end(lead: Statement, latest: Year) -> date | None:
    if end := lead.end(1):
        return end
    end = latest.period_start - timedelta(days=1) if latest.period_start else None
    return end if end and end.year == lead.column(1).year else None


def _read_year(accounts: _Accounts, rank: int, end: date | None, doubts: list[str]) -> Year:
    chosen, lead, unit = accounts.chosen, accounts.lead, accounts.unit
    findings = Findings(doubts=list(doubts))
    sheet = prove(chosen.sheet.entries(rank)) if chosen.sheet else Sheet([], [])
    if chosen.sheet and sheet.terms:
        scale = unit.scale if accounts.sheet_has_scale else None
        read_balance_sheet(sheet, Source(findings, "the balance sheet", scale), chosen.is_charity)
    income = chosen.income if chosen.income and _has_year(chosen.income, lead, rank) else None
    if income:
        scale = unit.scale if accounts.income_has_scale else None
        if chosen.has_activities:
            read_activities(
                income.entries(rank), Source(findings, "the statement of financial activities", scale)
            )
        else:
            read_income(income.entries(rank), Source(findings, "the profit and loss account", scale))
    elif chosen.income:
        findings.doubts.append("The profit and loss account has no column for the balance sheet's year.")
    _read_notes(accounts, rank, sheet, findings)
    findings.doubts += [
        f"The printed figures do not add up on page {done.page}. This fails: {done.description}."
        for done in findings.sums
        if not done.holds
    ]
    return Year(
        period_start=_start(accounts, income, rank, end) if end else None,
        period_end=end,
        figures={name: findings.figures[name] for name in FIGURES if name in findings.figures},
        doubts=(*findings.doubts, *findings.left_out.values()),
        balance_sheet_adds_up=sheet.adds_up,
        sums=tuple(findings.sums),
        left_out=findings.left_out,
        unread={name: findings.unread[name] for name in findings.left_out},
    )


def _has_year(income: Statement, lead: Statement, rank: int) -> bool:
    return rank < len(income.columns) and income.column(rank).year == lead.column(rank).year


def _read_notes(accounts: _Accounts, rank: int, sheet: Sheet, findings: Findings) -> None:
    lead, unit, is_group = accounts.lead, accounts.unit, bool(accounts.chosen.consolidated)
    column = lead.column(rank)
    shares_year = len(lead.columns) > 1 and lead.column(0).year == lead.column(1).year
    # Reports that come before the statements have tables of their own, on other definitions.
    first = min(each.page for each in (accounts.chosen.sheet, accounts.chosen.income) if each)
    tables = [table for table in accounts.tables if table.page >= first]
    notes = notes_for(tables, column, rank, is_group, shares_year)
    balance_notes.confirm_from_notes(notes, findings, unit)
    balance_notes.read_trade_creditors(notes, sheet, findings, unit)
    balance_notes.read_pension_note(notes, sheet, findings, unit)
    staff.read_staff_costs(notes, findings, unit)
    staff.read_employees(notes, findings)
    pages = [page for page in accounts.pages if page.number >= first]
    staff.read_employees_in_words(pages, findings, column.year, rank, is_group)
    equity = next(
        (term.value if term.settled is None else term.settled for term in sheet.of(Part.EQUITY)), None
    )
    dividends.read_dividends(notes, accounts.movements, equity, findings, unit)


def _start(accounts: _Accounts, income: Statement | None, rank: int, end: date) -> date | None:
    lead = accounts.lead
    if rank == 0 and len(lead.columns) > 1 and (before := lead.end(1)) and is_period(before, end):
        return before + timedelta(days=1)
    heading = income.column(rank).heading if income else ""
    if start := start_of_period(heading, end):
        return start
    if rank == 0:
        stated = start_of_period(income.heading, end) if income and "period" not in heading.lower() else None
        return stated or _start_in_page_headings(accounts, end) or _start_in_notes(accounts, end)
    if income is None or "period" in heading.lower():
        return None
    # A comparative that is not a year says so over its column.
    latest = lead.end(0) or income.end(0)
    is_year = latest and start_of_period(income.heading, latest) == year_to(latest)
    return year_to(end) if is_year else None


def _start_in_page_headings(accounts: _Accounts, end: date) -> date | None:
    rows = [row.text for page in accounts.pages[:40] for row in page.rows[:8]]
    starts = {start_of_period(text, end) for text in rows if len(text) < 100 and end in dates_in(text)} - {
        None
    }
    # Software heads first accounts "for the year", however long they run.
    if len(accounts.lead.columns) == 1:
        starts.discard(year_to(end))
    return starts.pop() if len(starts) == 1 else None


def _start_in_notes(accounts: _Accounts, end: date) -> date | None:
    lead = accounts.lead
    both = [each for each in (lead, accounts.chosen.income) if each and len(each.columns) > 1]
    pages = [page for page in accounts.pages if page.number >= lead.page]
    before = end_of_period_before(pages, end, both[0].column(1).year) if both else None
    return before + timedelta(days=1) if before else None
