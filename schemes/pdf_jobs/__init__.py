"""Reads stored PDFs into drafts, in the background."""
