"""Uploading tables and filings, reviewing them, and downloading templates and the export."""
