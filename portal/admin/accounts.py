"""Accounts differ from other records: one period can have several sets, of which one wins."""

from typing import Any

from django.contrib import admin
from django.contrib.admin.views.main import ChangeList
from django.http import HttpRequest

from portal.admin.records import RecordAdmin
from schemes.models import Accounts
from schemes.selectors.record_types import RecordType
from scoring.engine.counting_accounts import fullness, precedence
from scoring.facts import Source


def _winners(sets: list[Accounts]) -> dict[Accounts, Accounts | None]:
    """For each set, the one that is in use for its period."""
    rivals = Accounts.objects.live().filter(entity__in={each.entity_id for each in sets}).order_by("pk")
    best = {(each.entity_id, each.period_end): each for each in sorted(rivals, key=precedence)}
    return {each: best.get((each.entity_id, each.period_end)) for each in sets}


def _status(accounts: Accounts, winner: Accounts | None) -> str:
    if accounts.superseded_at or winner is None:
        return "Replaced or removed"
    if winner == accounts:
        return "In use, corrected" if accounts.corrected.keys() - {"backdated_for_levy"} else "In use"
    if winner.source == Source.CORRECTION != accounts.source:
        return "Lost to a correction of the whole set"
    if fullness(winner) > fullness(accounts):
        return f"Lost to {'consolidated' if winner.consolidated > accounts.consolidated else 'full'} accounts"
    if winner.source == accounts.source:
        return "Lost to a later filing"
    return f"Lost to a better source: {winner.get_source_display()}"


class _ListWithStatus(ChangeList):
    def get_results(self, request: HttpRequest) -> None:
        super().get_results(request)
        for each, winner in _winners(list(self.result_list)).items():
            vars(each)["status"] = _status(each, winner)


class _ReplacedFilter(admin.SimpleListFilter):
    title = "whether replaced"
    parameter_name = "replaced"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("no", "Not replaced"), ("yes", "Replaced or removed")]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.filter(superseded_at__isnull=self.value() == "no") if self.value() else queryset


class AccountsAdmin(RecordAdmin):
    @classmethod
    def options_for(cls, kind: RecordType) -> dict[str, Any]:
        options = super().options_for(kind)
        return options | {
            "list_display": [*options["list_display"][: len(kind.table.key)], "status"],
            "list_filter": [
                _ReplacedFilter,
                "source",
                "accounts_type",
                "consolidated",
                "filed_on_assumed",
                "filed_on",
            ],
            "ordering": ["entity_id", "-period_end", "-pk"],
        }

    def get_changelist(self, request: HttpRequest, **kwargs: Any) -> type[ChangeList]:
        return _ListWithStatus

    def status(self, accounts: Any) -> str:
        return str(accounts.status)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_change_permission(request, obj) and (obj is None or obj.is_in_use())

    def about(self, record: Accounts) -> dict[str, Any]:
        winner = _winners([record])[record]
        if winner == record:
            note = (
                "This set is in use. Only what you change is corrected: it keeps its filing date and source, "
                "and a later revision replaces it. The audit trail keeps the earlier values."
            )
            return super().about(record) | {"note": note}
        note = f"{_status(record, winner)}. No score uses these figures now, so they cannot be changed."
        return super().about(record) | {"note": note, "winner": winner}
