"""The tables that users keep their data in, and how they are read."""

from schemes.intake.tables.catalogue import TABLES
from schemes.intake.tables.columns import Column, Kind, Table
from schemes.intake.tables.rows import make_row

__all__ = ["TABLES", "Column", "Kind", "Table", "make_row"]
