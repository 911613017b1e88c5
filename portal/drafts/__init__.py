"""Accounts that wait for staff: their order, the emails about them, and confirming what a PDF says."""
