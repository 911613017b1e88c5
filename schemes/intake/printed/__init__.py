"""Reads printed accounts as a person does, from their labels, columns and sums."""

from schemes.intake.printed.html_pages import pages_from_html
from schemes.intake.printed.page import Box, Cell, Page, Row
from schemes.intake.printed.reader import read_statements
from schemes.intake.printed.results import Figure, Statements, Sum, Year
from schemes.intake.printed.wording import company_number, going_concern_doubt, ultimate_parent

__all__ = [
    "Box",
    "Cell",
    "Figure",
    "Page",
    "Row",
    "Statements",
    "Sum",
    "Year",
    "company_number",
    "going_concern_doubt",
    "pages_from_html",
    "read_statements",
    "ultimate_parent",
]
