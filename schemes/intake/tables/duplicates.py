"""Leaves one row for each key in a batch."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count
from operator import itemgetter
from types import SimpleNamespace
from typing import Any

from schemes.intake.batch import Batch, Problem, Row, Rows, Tally
from schemes.intake.tables.catalogue import TABLES
from schemes.intake.tables.columns import Table
from schemes.intake.tables.wording import shown_in
from scoring.engine.counting_accounts import fullness
from scoring.facts import AccountsType


def settle_duplicates(batch: Batch) -> list[Problem]:
    """Merges rows that share a key, and returns the conflicts between them."""
    problems: list[Problem] = []
    replaced = Tally()
    for name, rows in batch.rows.items():
        numbered = Rows(_with_charge_ids(rows)) if name == "charges" else rows
        batch.rows[name] = _settled(TABLES[name], numbered, problems, replaced)
    batch.warnings += replaced.warnings()
    return problems


def _settled(table: Table, rows: Rows, problems: list[Problem], replaced: Tally) -> Rows:
    """Only the rows that may share a key are held unpacked. A merged row stands where the first did."""
    name = table.name
    key_of = _accounts_key if name == "accounts" else itemgetter(*table.key)
    if not (repeated := _repeated(hash(key_of(values)) for values in rows.values())):
        return rows
    kept: dict[object, Row] = {}
    for row in rows:
        if hash(key_of(row.values)) not in repeated:
            continue
        key = (row.is_fallback, key_of(row.values))
        first = kept.setdefault(key, row)
        if first is row or first.values == row.values:
            continue
        if name == "accounts" and (whole := _joined(first, row)):
            kept[key] = whole
        elif name == "accounts" and _fullness(first) != _fullness(row):
            replaced.add(row.place, "Two rows have one period, source and filing date. The fuller is kept.")
            kept[key] = max(first, row, key=_fullness)
        elif name == "accounts":
            message = "These accounts replace an earlier row with the same period, source and filing date."
            replaced.add(row.place, message)
            kept[key] = row
        elif row.is_fallback:
            kept[key] = replace(row, values={**first.values, **row.values})
        else:
            problems += _conflicts(table, first, row)
            stated = {column: value for column, value in first.values.items() if value is not None}
            kept[key] = replace(first, values={**first.values, **row.values, **stated})
    settled = (
        kept.pop((row.is_fallback, key), None) if hash(key) in repeated else row
        for row in rows
        for key in [key_of(row.values)]
    )
    return Rows(filter(None, settled))


def _repeated(numbers: Iterable[int]) -> set[int]:
    return {number for number, times in Counter(numbers).items() if times > 1}


def _accounts_key(values: Mapping[str, Any]) -> object:
    """A date that nobody gave identifies nothing."""
    filed_on = None if values["filed_on_assumed"] else values["filed_on"]
    return values["reference"], values["period_end"], values["source"], filed_on


def _fullness(row: Row) -> tuple[bool, bool]:
    return fullness(SimpleNamespace(**row.values))


def _joined(first: Row, second: Row) -> Row | None:
    """One set from two sheets of a workbook, such as a profit and loss account and a balance sheet."""
    if first.place.file != second.place.file or first.place.sheet == second.place.sheet:
        return None
    one, other = ({k: v for k, v in row.values.items() if v is not None} for row in (first, second))
    if any(one[name] != other[name] for name in one.keys() & other.keys() - {"accounts_type"}):
        return None
    is_full = AccountsType.FULL in (one["accounts_type"], other["accounts_type"])
    return replace(
        first, values={**first.values, **other} | ({"accounts_type": AccountsType.FULL} if is_full else {})
    )


def _with_charge_ids(rows: Rows) -> Iterator[Row]:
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
                f"{key} is given twice, with {column} as {shown_in(second.values, column)} here "
                f"but {shown_in(first.values, column)} in {first.place}. Keep one of them."
            )
            yield Problem(replace(second.place, column=second.place.column or column), message)
