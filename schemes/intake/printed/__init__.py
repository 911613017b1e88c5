"""Reads printed accounts as a person does, from their labels, columns and sums."""

from schemes.intake.printed.going_concern import going_concern_doubt
from schemes.intake.printed.html_pages import pages_from_html
from schemes.intake.printed.page import Box, Cell, Page, Row
from schemes.intake.printed.reader import read_statements
from schemes.intake.printed.results import Figure, Statements, Sum, Year
from schemes.intake.printed.wording import (
    UNFILED_IF_SMALL,
    claims_to_be_micro,
    claims_to_be_small,
    company_number,
    ultimate_parent,
)

__all__ = [
    "UNFILED_IF_SMALL",
    "Box",
    "Cell",
    "Figure",
    "Page",
    "Row",
    "Statements",
    "Sum",
    "Year",
    "claims_to_be_micro",
    "claims_to_be_small",
    "company_number",
    "going_concern_doubt",
    "pages_from_html",
    "read_statements",
    "ultimate_parent",
]
