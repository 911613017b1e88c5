"""Checking, as staff, that the scores rank and predict the insolvencies that followed."""
