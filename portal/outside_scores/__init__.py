"""Comparing our scores with the PPF's and the credit bureaus'."""
