"""The log as a table, a row for each record or role that changed, read a batch at a time."""

import heapq
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from portal.access.models import AccessChange, User
from portal.audit.comparisons import described
from portal.audit.log import kind_of
from schemes.db.bulk import SIZE, in_batches
from schemes.models import Change
from schemes.spreadsheets import Heading, Sheet, as_csv

HEADINGS = (
    Heading("When (UK time)", 20, "d mmm yyyy hh:mm:ss"),
    Heading("Who", 28),
    Heading("Kind"),
    Heading("Change set"),
    Heading("Reverts"),
    Heading("Why", 40),
    Heading("What", 40),
    Heading("Company"),
    Heading("Scheme"),
    Heading("Before", 60),
    Heading("After", 60),
)
_Row = tuple[Any, ...]


def sheet(changes: QuerySet[Change], access: QuerySet[AccessChange]) -> Sheet:
    merged = heapq.merge(_data_rows(changes), _access_rows(access), key=lambda row: row[0])
    return Sheet("Audit log", HEADINGS, ((_local(at), *rest) for at, *rest in merged))


def csv_parts(table: Sheet) -> Iterator[str]:
    # Without the byte-order mark, Excel reads the file in the machine's own code page.
    yield "\N{BYTE ORDER MARK}" + as_csv([heading.text for heading in table.headings], [])
    for batch in in_batches(table.rows, SIZE):
        yield as_csv([], batch).removeprefix("\n")


def _data_rows(changes: QuerySet[Change]) -> Iterator[_Row]:
    last = 0
    changes = changes.prefetch_related("change_set__actor").order_by("pk")
    while batch := list(changes.filter(pk__gt=last)[:SIZE]):
        last = batch[-1].pk
        for change, description in described(batch):
            change_set, lines = change.change_set, description.differences
            yield (
                change_set.created_at,
                _who(change_set.actor),
                kind_of(change_set),
                change_set.pk,
                change_set.reverts_id,
                change_set.reason,
                description.title,
                change.entity_id,
                change.scheme_id,
                None if description.is_new else "; ".join(f"{each.label}: {each.before}" for each in lines),
                None
                if description.is_removed
                else "; ".join(f"{each.label}: {each.after}" for each in lines),
            )


def _access_rows(access: QuerySet[AccessChange]) -> Iterator[_Row]:
    for each in access.select_related("user", "actor").order_by("pk").iterator(SIZE):
        yield (
            each.created_at,
            _who(each.actor),
            "Access",
            None,
            None,
            None,
            f"Access of {each.user.email}",
            each.entity_id,
            each.scheme_id,
            each.before or "No access",
            each.after or "No access",
        )


def _who(actor: User | None) -> str:
    return actor.email if actor else "A command or scheduled task"


def _local(at: datetime) -> datetime:
    """A spreadsheet has no time zones."""
    return timezone.localtime(at).replace(tzinfo=None, microsecond=0)
