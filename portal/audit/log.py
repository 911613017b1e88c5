"""Changes to data and to access, as one list."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any, NamedTuple

from django.db.models import Count, F, QuerySet, Value

from portal.access.models import AccessChange
from portal.audit.change_meanings import heading, told
from portal.audit.comparisons import Described
from portal.ui.record_changes import Naming
from schemes.models import Change, ChangeSet

#: A larger change set is only counted in the log, and listed on its own page.
MOST_CHANGES_SHOWN = 3


class DataEntry(NamedTuple):
    change_set: ChangeSet
    total: int
    changes: list[Described]

    @property
    def heading(self) -> str:
        return heading(self.change_set, [each.change for each in self.changes])


def newest_first(data: QuerySet[Any], time: str, access: QuerySet[AccessChange]) -> QuerySet[Any]:
    """Each row's `pk`, and whether it `is_access`, for paging in the database."""
    columns = ("pk", "at", "is_access")
    rows: QuerySet[Any] = (
        data.annotate(at=F(time), is_access=Value(False))
        .values(*columns)
        .union(access.annotate(at=F("created_at"), is_access=Value(True)).values(*columns), all=True)
        .order_by("-at", "-pk")
    )
    return rows


def data_ids(rows: Collection[dict[str, Any]]) -> list[int]:
    return [row["pk"] for row in rows if not row["is_access"]]


def entries(rows: Collection[dict[str, Any]], data: dict[int, Any]) -> list[dict[str, Any]]:
    """A page of `newest_first`, each row as its `access` change or its entry in `data`."""
    access = AccessChange.objects.select_related("user", "actor", "scheme", "entity").in_bulk(
        [row["pk"] for row in rows if row["is_access"]]
    )
    return [{"access": access[row["pk"]]} if row["is_access"] else {"data": data[row["pk"]]} for row in rows]


def data_entries(ids: list[int], changes: QuerySet[Change]) -> dict[int, DataEntry]:
    totals = dict(changes.filter(change_set__in=ids).values_list("change_set").annotate(Count("pk")))
    shown = by_change_set(
        changes.filter(change_set__in=[pk for pk, total in totals.items() if total <= MOST_CHANGES_SHOWN])
    )
    return {
        each.pk: DataEntry(each, totals.get(each.pk, 0), shown[each.pk])
        for each in with_context(ChangeSet.objects.filter(pk__in=ids))
    }


def by_change_set(changes: QuerySet[Change], name: Naming | None = None) -> defaultdict[int, list[Described]]:
    grouped = defaultdict(list)
    for each in told(list(with_subjects(changes).order_by("pk")), name):
        grouped[each.change.change_set_id].append(each)
    return grouped


def with_context(sets: QuerySet[ChangeSet]) -> QuerySet[ChangeSet]:
    return sets.select_related("actor", "reverts", "reverted_by")


def with_subjects(changes: QuerySet[Change]) -> QuerySet[Change]:
    return changes.select_related("change_set__actor", "entity", "scheme")


def kind_of(change_set: ChangeSet) -> str:
    return "Revert" if change_set.reverts_id else "Correction" if change_set.is_correction else "Load"
