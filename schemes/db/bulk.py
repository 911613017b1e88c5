"""Work on many rows at once: batches, fast writes, and fresh statistics for the planner afterwards."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, TypeVar

from django.db import connection, models

T = TypeVar("T")

#: Well within what a database accepts in one `IN (...)`.
SIZE = 2000


def in_batches(items: Iterable[T], size: int = SIZE) -> Iterator[list[T]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def insert(model: type[models.Model], names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Each row has a value for each of `names`, and every other column must allow null. No ids come back.

    It makes no model of each row, which is most of what `bulk_create` costs.
    """
    fields: list[Any] = [model._meta.get_field(name) for name in names]
    into = target(model, names)
    is_postgres = connection.vendor == "postgresql"
    adapted = models.JSONField if is_postgres else models.JSONField | models.DateField
    special = [(position, field) for position, field in enumerate(fields) if isinstance(field, adapted)]

    def prepared(row: Sequence[Any]) -> Sequence[Any]:
        values = list(row)
        for position, field in special:
            values[position] = field.get_db_prep_save(values[position], connection)
        return values

    with connection.cursor() as cursor:
        if is_postgres:
            with connection.wrap_database_errors, cursor.copy(f"COPY {into} FROM STDIN") as copy:
                for row in map(prepared, rows) if special else rows:
                    copy.write_row(row)
        elif listed := list(map(prepared, rows)):
            cursor.executemany(f"INSERT INTO {into} VALUES ({', '.join(['%s'] * len(fields))})", listed)


def update(model: type[models.Model], name: str, values: Mapping[Any, Any]) -> None:
    """Sets one column, from new values by primary key."""
    field: Any = model._meta.get_field(name)
    table, column, key = map(
        connection.ops.quote_name, (model._meta.db_table, field.column, model._meta.pk.column)
    )
    if rows := [(field.get_db_prep_save(value, connection), pk) for pk, value in values.items()]:
        with connection.cursor() as cursor:
            cursor.executemany(f"UPDATE {table} SET {column} = %s WHERE {key} = %s", rows)


def target(model: type[models.Model], names: Sequence[str]) -> str:
    """`table (column, ...)`."""
    fields: list[Any] = [model._meta.get_field(name) for name in names]
    quote = connection.ops.quote_name
    return f"{quote(model._meta.db_table)} ({', '.join(quote(field.column) for field in fields)})"


def refresh_statistics(*tables: type[models.Model]) -> None:
    """After a large load. Until autovacuum gets there, PostgreSQL would plan as if the tables were small."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(
                f"ANALYZE {', '.join(connection.ops.quote_name(each._meta.db_table) for each in tables)}"
            )
