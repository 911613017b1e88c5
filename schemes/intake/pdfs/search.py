"""Reads the statements, and lets their sums decide which pages to look at again."""

from dataclasses import replace
from datetime import date

from schemes.intake import printed
from schemes.intake.pdfs import identity
from schemes.intake.pdfs.doubts import silences
from schemes.intake.pdfs.leaves import Leaves
from schemes.intake.pdfs.twice_read import settled

ROUNDS = 4
ON_THE_FACE = {"turnover", "pre_tax_profit", "shareholders_funds", "current_liabilities"}
IN_THE_NOTES = {"employee_remuneration", "employees", "trade_creditors"}


def find_statements(leaves: Leaves) -> printed.Statements:
    prose = leaves.prose()
    is_small, end = identity.claims_to_be_small(prose), identity.period_end(prose)
    statements = printed.read_statements(leaves.positioned(), end)
    for _ in range(ROUNDS):
        if not (
            leaves.read_again(_troubled(statements, leaves, end))
            or leaves.read(_unsought(statements, leaves, is_small))
        ):
            break
        statements = printed.read_statements(leaves.positioned(), end)
    if not statements.years or not set(statements.years[0].figures) >= ON_THE_FACE | IN_THE_NOTES:
        in_halves = printed.read_statements(leaves.positioned(in_halves=True), end)
        if _values(in_halves) > _values(statements):
            statements = in_halves
    return replace(statements, years=tuple(settled(year, leaves.is_clear) for year in statements.years))


def _values(statements: printed.Statements) -> set[tuple[int, str, float]]:
    years = enumerate(statements.years)
    return {(rank, name, found.value) for rank, year in years for name, found in year.figures.items()}


def _troubled(statements: printed.Statements, leaves: Leaves, end: date | None) -> set[int]:
    years = statements.years
    pages = {done.page for year in years for done in year.sums if not done.holds}
    pages |= {
        line.page
        for year in years
        for name, line in year.unread.items()
        if name != "other_income" or "turnover" not in year.figures
    }
    is_whole = len(years) == 2 and all(set(year.figures) >= ON_THE_FACE and year.period_end for year in years)
    if not (is_whole and statements.currency and end in {None, years[0].period_end}):
        pages |= set(leaves.statement_pages)
    for figure in (*IN_THE_NOTES, "dividends_paid"):
        if any(figure not in year.figures for year in years):
            pages |= set(leaves.pages_about(figure)[:2])
    return pages


def _unsought(statements: printed.Statements, leaves: Leaves, is_small: bool) -> list[int]:
    """A glimpse can miss a title or a label. Then the pages with tables are read, nearest first."""
    found = [figure.page for year in statements.years[:1] for figure in year.figures.values()]
    if not found:
        return leaves.unread_tables(1)[:12]
    if not leaves.unread_tables(min(found) - 3):
        return []
    year = statements.years[0]
    missing = set(silences(year, leaves.positioned(), is_small))
    if missing - IN_THE_NOTES:
        return [page for page in leaves.unread_tables(min(found) - 3) if page <= min(found) + 4]
    is_unseen = any(not leaves.pages_about(figure) for figure in missing)
    return leaves.unread_tables(min(found))[:8] if is_unseen else []
