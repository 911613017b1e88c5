"""Work on many rows at once: batches, fast writes, and fresh statistics for the planner afterwards."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import Any, TypeVar

from django.db import connection, models
from pydantic_core import to_json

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
    special = [(position, adapt) for position, field in enumerate(fields) if (adapt := _adapter(field))]

    def prepared(row: Sequence[Any]) -> Sequence[Any]:
        values = list(row)
        for position, adapt in special:
            values[position] = adapt(values[position])
        return values

    with connection.cursor() as cursor:
        if is_postgres:
            with connection.wrap_database_errors, cursor.copy(f"COPY {into} FROM STDIN") as copy:
                for row in map(prepared, rows) if special else rows:
                    copy.write_row(row)
        elif listed := list(map(prepared, rows)):
            cursor.executemany(f"INSERT INTO {into} VALUES ({', '.join(['%s'] * len(fields))})", listed)


def _adapter(field: Any) -> Callable[[Any], Any] | None:
    """For a column whose values the database's driver cannot take as they are."""
    if isinstance(field, models.JSONField):  # Django's own encoding would be a fifth of a load.
        return lambda value: None if value is None else to_json(value).decode()
    if isinstance(field, models.DateField) and connection.vendor != "postgresql":
        return partial(field.get_db_prep_save, connection=connection)
    return None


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
