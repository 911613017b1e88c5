"""Whether the registers are being watched, so that a script does not take a want of events for good news."""

from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.response import Response

from portal.api.pagination import Pages
from portal.ui.waiting_accounts import waiting_sentences
from portal.ui.watching import gaps_in_watching
from schemes.models import Entity


class LapseSerializer(serializers.Serializer[Any]):
    service = serializers.CharField(help_text="Companies House, The Gazette, or both.")
    since = serializers.DateField(allow_null=True, help_text="The last check. Null if there has been none.")
    companies = serializers.ListField(child=serializers.CharField(), help_text="Their names, owners too.")


class WatchingSerializer(serializers.Serializer[Any]):
    is_complete = serializers.BooleanField(help_text="If false, a want of events is no all-clear.")
    lapses = LapseSerializer(many=True, help_text="Checks that have stopped, the longest first.")
    unwatched = serializers.ListField(
        child=serializers.CharField(), help_text="The names of those that no register is set up to watch."
    )
    waiting_accounts = serializers.DictField(
        child=serializers.CharField(),
        help_text="By reference, a warning where its or an owner's new accounts await staff.",
    )


def watching_of(entities: QuerySet[Entity]) -> dict[str, Any]:
    gaps = gaps_in_watching(entities)
    lapses = [
        {"service": each.service, "since": each.since, "companies": names} for each, names in gaps.lapses
    ]
    found = {"is_complete": not (lapses or gaps.unwatched), "lapses": lapses, "unwatched": gaps.unwatched}
    return WatchingSerializer({**found, "waiting_accounts": waiting_sentences(entities)}).data


def with_watching(page: Response, entities: QuerySet[Entity]) -> Response:
    """For a route whose `pagination_class` is `WatchedPages`."""
    page.data["watching"] = watching_of(entities)
    return page


class WatchedPages(Pages):
    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        page = super().get_paginated_response_schema(schema)
        page["properties"]["watching"] = {"$ref": "#/components/schemas/Watching"}
        return page
