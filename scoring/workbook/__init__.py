"""Workbooks whose formulas are printed from the engine's own expressions."""

from scoring.workbook.what_if import what_if_workbook

__all__ = ["what_if_workbook"]
