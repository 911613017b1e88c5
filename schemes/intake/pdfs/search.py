"""Reads the statements, and lets their sums decide which pages to look at again."""

from schemes.intake import printed
from schemes.intake.pdfs.leaves import Leaves

ROUNDS = 3


def find_statements(leaves: Leaves) -> printed.Statements:
    statements = printed.read_statements(leaves.positioned())
    for _ in range(ROUNDS):
        if not leaves.read_again(_troubled(statements, leaves)):
            break
        statements = printed.read_statements(leaves.positioned())
    return statements


def _troubled(statements: printed.Statements, leaves: Leaves) -> set[int]:
    years = statements.years
    pages = {done.page for year in years for done in year.sums if not done.holds}
    pages |= {line.page for year in years for line in year.unread.values()}
    needed = {"turnover", "pre_tax_profit", "shareholders_funds", "current_liabilities"}
    is_whole = len(years) == 2 and all(needed <= set(year.figures) and year.period_end for year in years)
    if not (is_whole and statements.currency):
        pages |= set(leaves.statement_pages())
    return pages
