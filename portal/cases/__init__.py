"""Raising a query, challenge or appeal with staff, and following it to a decision."""
