"""Reads accounts from a PDF, with text or scanned."""
