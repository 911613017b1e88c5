"""Values that come from a form, and not a file, checked as a file's would be. These raise IntakeError."""

from collections.abc import Iterable, Mapping
from typing import Any

from schemes.intake.batch import Batch, Place
from schemes.intake.tables import make_row
from schemes.month_ends import uk_today


def typed_values(table: str, values: Mapping[str, Any]) -> Mapping[str, Any]:
    return make_row(table, values, Place(""), uk_today()).values


def typed_batch(**tables: Iterable[Mapping[str, Any]]) -> Batch:
    batch = Batch()
    for table, rows in tables.items():
        batch.rows[table] += [make_row(table, each, Place(""), uk_today()) for each in rows]
    return batch
