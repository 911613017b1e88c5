"""Every record as a workbook that `load` reads back exactly."""

from collections.abc import Iterator
from typing import Any

from django.db import transaction

from schemes.db.bulk import in_batches
from schemes.db.locks import lock_records_for_scoring
from schemes.intake import limits
from schemes.intake.tables import Column, Kind
from schemes.intake.tables.templates import heading
from schemes.intake.tables.upright import could_be_passed_over
from schemes.selectors.record_types import RECORD_TYPES, RecordType
from schemes.spreadsheets import Sheet, as_xlsx


def export_workbook() -> bytes:
    with transaction.atomic():
        lock_records_for_scoring()  # So that all the tables show one moment.
        # In the order stored, which is what decides between two sets of accounts that tie.
        stored = {
            kind: list(kind.live().order_by("pk").values_list(*kind.attributes.values()))
            for kind in RECORD_TYPES.values()
        }
    return as_xlsx(*(sheet for kind, rows in stored.items() for sheet in _sheets(kind, rows)))


def _sheets(kind: RecordType, rows: list[tuple[Any, ...]]) -> Iterator[Sheet]:
    known = {column.name: column for column in (*kind.table.columns, *kind.table.extra_columns)}
    columns = [known[name] for name in kind.attributes]
    for number, part in enumerate(list(in_batches(rows, limits.MOST_ROWS - 1)) or [[]], 1):
        title = kind.name if number == 1 else f"{kind.name} {number}"
        yield Sheet(title, list(map(heading, columns)), (list(map(_cell, columns, row)) for row in part))


def _cell(column: Column, value: Any) -> Any:
    if value is None or value == "":
        return None
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float) and float(f"{value:.15g}") != value:
        return repr(value)  # A spreadsheet keeps only 15 digits of a number.
    if column.kind is Kind.SIC_CODE and len(value) == 4:
        return f"{value[:2]}.{value[2:]}"  # Or it could pass for five digits that lost a leading zero.
    if column.kind in (Kind.REFERENCE, Kind.SCHEME) and could_be_passed_over(value):
        return f'="{value}"'
    return value
