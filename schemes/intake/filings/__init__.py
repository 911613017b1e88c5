"""Reads accounts as they are filed at Companies House, in inline XBRL or plain XBRL."""

from schemes.intake.filings.document import is_report
from schemes.intake.filings.reader import Comparatives, Filing, read_filing

__all__ = ["Comparatives", "Filing", "is_report", "read_filing"]
