"""Reads accounts as they are filed at Companies House, in inline XBRL or plain XBRL."""

from schemes.intake.filings.reader import Filing, read_filing

__all__ = ["Filing", "read_filing"]
