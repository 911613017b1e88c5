"""Reads accounts as they are filed at Companies House, in inline XBRL or plain XBRL."""

from schemes.intake.filings.document import is_report
from schemes.intake.filings.reader import Comparatives, Filing, Spot, read_filing

__all__ = ["Comparatives", "Filing", "Spot", "is_report", "read_filing"]
