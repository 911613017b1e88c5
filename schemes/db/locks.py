"""Keeps changes to the records apart from each other, and from the workers that score them.

Both last until the end of the transaction. SQLite needs neither: a transaction there is the only writer.
"""

from django.db import connection

_RECORDS = 20_190_020


def lock_records_for_change() -> None:
    _lock("pg_advisory_xact_lock")


def lock_records_for_scoring() -> None:
    """Any number of workers may hold this at once."""
    _lock("pg_advisory_xact_lock_shared")


def _lock(function: str) -> None:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {function}(%s)", [_RECORDS])
