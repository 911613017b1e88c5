"""Keeps companies' records in step with the register at Companies House."""
