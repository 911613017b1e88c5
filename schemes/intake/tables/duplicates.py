"""Leaves one row for each key in a batch."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from operator import itemgetter

from schemes.intake.batch import Batch, Problem, Row, Tally
from schemes.intake.tables.catalogue import TABLES
from schemes.intake.tables.columns import Table


def settle_duplicates(batch: Batch) -> list[Problem]:
    """Merges rows that share a key, and returns the conflicts between them."""
    problems: list[Problem] = []
    replaced = Tally()
    for name, rows in batch.rows.items():
        table = TABLES[name]
        key_of = itemgetter(*table.key)
        kept: dict[object, Row] = {}
        for row in _with_charge_ids(rows) if name == "charges" else rows:
            key = (row.is_fallback, key_of(row.values))
            first = kept.setdefault(key, row)
            if first is row or first.values == row.values:
                continue
            if name == "accounts":
                message = (
                    "These accounts replace an earlier row with the same period, source and filing date."
                )
                replaced.add(row.place, message)
                kept[key] = row
            elif row.is_fallback:
                kept[key] = replace(row, values={**first.values, **row.values})
            else:
                problems += _conflicts(table, first, row)
                stated = {column: value for column, value in first.values.items() if value is not None}
                kept[key] = replace(first, values={**first.values, **row.values, **stated})
        rows[:] = kept.values()
    batch.warnings += replaced.warnings()
    return problems


def _with_charge_ids(rows: list[Row]) -> Iterator[Row]:
    """Several charges are often created on one day, so those without an id are numbered."""
    taken = {(row.values["reference"], row.values["created_on"], row.values["charge_id"]) for row in rows}
    numbers: dict[tuple[object, object], Iterator[int]] = {}
    for row in rows:
        day = (row.values["reference"], row.values["created_on"])
        if row.values["charge_id"]:
            yield row
        elif day not in numbers:
            numbers[day] = count(2)
            yield row
        else:
            number = next(number for number in numbers[day] if (*day, f"#{number}") not in taken)
            yield replace(row, values={**row.values, "charge_id": f"#{number}"})


def _conflicts(table: Table, first: Row, second: Row) -> Iterator[Problem]:
    key = ", ".join(str(value) for column in table.key if (value := first.values[column]))
    for column, value in second.values.items():
        earlier = first.values.get(column)
        if value is not None and earlier is not None and value != earlier:
            message = (
                f"{key} is given twice, with {column} as {_shown(value)} here "
                f"but {_shown(earlier)} in {first.place}. Keep one of them."
            )
            yield Problem(replace(second.place, column=second.place.column or column), message)


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:,.15g}" if isinstance(value, float) else str(value)
