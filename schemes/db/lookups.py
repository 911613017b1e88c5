"""Finding many rows by their keys, at a cost that follows the rows and not the size of the table."""

import json
from collections.abc import Iterable
from typing import Any

from django.db import connection
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import F, Lookup


class Among(Lookup):
    """As `field__in`, but the keys are one parameter, so they have no limit and need little preparing."""

    prepare_rhs = False

    def __init__(self, field: str, keys: Iterable[str] | Iterable[int]) -> None:
        super().__init__(F(field), tuple(keys))

    def as_sqlite(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        column, parameters = self.process_lhs(compiler, connection)
        return f"{column} IN (SELECT value FROM json_each(%s))", (*parameters, json.dumps(self.rhs))

    def as_postgresql(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        column, parameters = self.process_lhs(compiler, connection)
        return f"{column} = ANY(%s)", (*parameters, list(self.rhs))


def prefer_indexes() -> None:
    """For the rest of a transaction that finds all its rows by key.

    While a load fills the tables, PostgreSQL's statistics are behind, and it would scan them for every batch.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SET LOCAL enable_seqscan = off")


def tune_planner(connection: BaseDatabaseWrapper, **kwargs: Any) -> None:
    """For each new connection. PostgreSQL's defaults suit spinning disks, and long reports."""
    if connection.vendor == "postgresql":
        connection.connection.execute("SET random_page_cost = 1.1; SET jit = off")
