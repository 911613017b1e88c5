"""Reads tables and filings into checked rows, without a database."""
