"""Chooses the statements to read: the group's where there are any, and never the parent's beside them."""

from collections.abc import Sequence
from dataclasses import dataclass

from schemes.intake.printed import sheet_labels, statements
from schemes.intake.printed.income import is_income_statement
from schemes.intake.printed.labels import key_of
from schemes.intake.printed.sheet_labels import Part
from schemes.intake.printed.sheet_proof import prove
from schemes.intake.printed.statements import Statement, titled
from schemes.intake.printed.tables import Table

#: In tables. Longer accounts have summaries and notes that balance too.
SHORT_ACCOUNTS = 6


@dataclass(frozen=True)
class Chosen:
    sheet: Statement | None
    income: Statement | None
    consolidated: bool | None
    is_charity: bool
    #: The income statement is a statement of financial activities.
    has_activities: bool
    doubts: Sequence[str]


def choose(tables: Sequence[Table]) -> Chosen:
    sheets = [each for each in titled(tables, statements.SHEET) if _is_sheet(each)]
    sheets = sheets or _untitled_sheet(tables)
    activities = titled(tables, statements.ACTIVITIES)
    accounts = [each for each in titled(tables, statements.INCOME) if is_income_statement(each.entries(0))]
    incomes = activities or accounts or [each for each in sheets if _opens_with_income(each)]
    is_group = any(each.owner == "group" for each in (*sheets, *incomes)) or any(
        statements.is_groups_title(text) for table in tables for text in table.top[:5]
    )
    doubts = []
    if is_group:
        had_income = bool(incomes)
        sheets, incomes = _groups(sheets), _groups(incomes)
        if had_income and not incomes:
            doubts.append(
                "These are group accounts, but only the parent's profit and loss account was found."
            )
    sheet = _best_sheet(sheets)
    if sheet is None:
        whose = "of the group " if is_group else ""
        doubts.append(f"No balance sheet {whose}was found among the printed statements.")
    income = _best_income(incomes, sheet)
    if not incomes and not is_group and (unread := titled(tables, statements.INCOME)):
        doubts.append(f"The profit and loss account on page {unread[0].page} could not be read.")
    keys = [entry.key for entry in sheet.entries(0)] if sheet else []
    is_charity = bool(activities) or any(sheet_labels.CHARITY.search(key) for key in keys)
    consolidated = True if is_group else False if sheet else None
    return Chosen(sheet, income, consolidated, is_charity, bool(activities), doubts)


def _is_sheet(statement: Statement) -> bool:
    sheet = prove(statement.entries(0))
    parts = {term.part for term in sheet.terms} - {Part.LOOSE}
    return len(parts) >= 2 or bool(parts and sheet.marks)


def _untitled_sheet(tables: Sequence[Table]) -> list[Statement]:
    """The only table that balances. Of two, one would be a parent's."""
    if len(tables) > SHORT_ACCOUNTS:
        return []
    found = [
        each for each in statements.untitled(tables) if _is_sheet(each) and prove(each.entries(0)).adds_up
    ]
    return found if len(found) == 1 else []


def _opens_with_income(sheet: Statement) -> bool:
    """The shortest accounts put both statements in one table."""
    return is_income_statement([entry for entry in sheet.entries(0) if not entry.is_heading][:4])


def _groups(found: Sequence[Statement]) -> list[Statement]:
    if marked := [each for each in found if each.owner == "group"]:
        return marked
    # An unmarked statement is the group's only by contrast with the parent's, or where it shows minorities.
    unmarked = [each for each in found if each.owner is None]
    if any(each.owner == "company" for each in found):
        return unmarked
    return [each for each in unmarked if _is_surely_groups(each)]


def _is_surely_groups(statement: Statement) -> bool:
    entries = statement.entries(0)
    # The law excuses a parent from printing its own profit and loss account, but not its own sheet.
    is_income = not statements.SHEET.search(key_of(statement.title))
    return is_income or any(sheet_labels.MINORITY.search(entry.key) for entry in entries)


def _best_sheet(sheets: Sequence[Statement]) -> Statement | None:
    def merit(statement: Statement) -> tuple[int, int]:
        parts = {term.part for term in prove(statement.entries(0)).terms}
        return statement.column(0).year or 0, len(parts & {Part.CURRENT, Part.EQUITY})

    return max(sheets, key=merit, default=None)


def _best_income(incomes: Sequence[Statement], sheet: Statement | None) -> Statement | None:
    """Summaries stand further from the balance sheet than the statement itself does."""
    near = [each for each in incomes if sheet and abs(each.page - sheet.page) <= 6] or incomes
    year = sheet.column(0).year if sheet else None
    return next((each for each in near if each.column(0).year == year), near[0] if near else None)
