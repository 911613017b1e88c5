"""Refitting one scorecard on an operator's own outcomes. Only `fitting` needs statsmodels."""
