"""Database triggers that refuse to change or delete an audit row, or one of a model that `is_append_only`.

They are installed after every `migrate`, not by a migration, because SQLite loses a table's triggers
whenever a migration rebuilds it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.apps import apps
from django.db import DEFAULT_DB_ALIAS, connections

from portal.access.models import AccessChange
from schemes.models import Change, ChangeSet

MODELS = (ChangeSet, Change, AccessChange)
_REFUSAL = "The audit trail is append-only."
_CREATE = {
    "sqlite": [
        f"CREATE TRIGGER IF NOT EXISTS {{table}}_no_{verb} BEFORE {verb} ON {{table}} "
        f"BEGIN SELECT RAISE(ABORT, '{_REFUSAL}'); END"
        for verb in ("update", "delete")
    ],
    "postgresql": [
        "CREATE OR REPLACE FUNCTION refuse_audit_change() RETURNS trigger LANGUAGE plpgsql AS "
        f"$$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{_REFUSAL}'; END $$",
        "CREATE OR REPLACE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
        "FOR EACH STATEMENT EXECUTE FUNCTION refuse_audit_change()",
    ],
}
_DROP = {
    "sqlite": [f"DROP TRIGGER IF EXISTS {{table}}_no_{verb}" for verb in ("update", "delete")],
    "postgresql": ["DROP TRIGGER IF EXISTS append_only ON {table}"],
}


def install(using: str = DEFAULT_DB_ALIAS, **kwargs: Any) -> None:
    _run(_CREATE, using)


@contextmanager
def lifted(using: str = DEFAULT_DB_ALIAS) -> Iterator[None]:
    """For emptying the whole database, and for a migration that must rewrite audit rows."""
    _run(_DROP, using)
    try:
        yield
    finally:
        install(using)


def _run(statements: dict[str, list[str]], using: str) -> None:
    connection = connections[using]
    marked = [model for model in apps.get_models() if getattr(model, "is_append_only", False)]
    guarded = {model._meta.db_table for model in MODELS} | {model._meta.db_table for model in marked}
    # A database that is only partly migrated lacks some of the tables.
    tables = guarded & set(connection.introspection.table_names())
    with connection.cursor() as cursor:
        for table in sorted(tables):
            for statement in statements[connection.vendor]:
                cursor.execute(statement.format(table=table))
