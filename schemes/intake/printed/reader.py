"""From pages to both years' figures."""

from collections.abc import Sequence
from datetime import date

from schemes.intake.printed.page import Page
from schemes.intake.printed.results import Statements


def read_statements(pages: Sequence[Page], period_end: date | None = None) -> Statements:
    return Statements(None, None, None, False, ())
