"""What has befallen an entity between its accounts."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from portal.access.visibility import schemes_for
from portal.api.views.base import Route
from portal.api.watching import WatchedPages, with_watching
from portal.ui.events import events_for
from schemes.events.kinds import KINDS
from schemes.models import Entity, Event
from schemes.month_ends import uk_today


class EventSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    on = serializers.DateField()
    kind = serializers.CharField(help_text=f"One of {', '.join(KINDS)}. More may be added.")
    severity = serializers.ChoiceField(Event.Severity.values)
    title = serializers.SerializerMethodField()
    text = serializers.CharField(help_text="What happened. Plain text, which for a note a person typed.")
    reference = serializers.CharField(source="entity_id", help_text="Whom it befell: the entity or an owner.")
    name = serializers.CharField(source="entity.name")
    why = serializers.SerializerMethodField(help_text="Why it matters.")
    ask = serializers.SerializerMethodField(help_text="What a trustee might ask.")
    scheme = serializers.CharField(
        source="scheme_id", allow_null=True, help_text="For a note, the scheme to which it is private."
    )
    live_until = serializers.DateField(
        allow_null=True, help_text="After this it is only history. Null if it stands until it is withdrawn."
    )
    withdrawn_on = serializers.DateField(allow_null=True)
    withdrawal = serializers.CharField(help_text="Why it was withdrawn, or empty.")

    def get_title(self, event: Event) -> str:
        return KINDS[event.kind].title

    def get_why(self, event: Event) -> str:
        return KINDS[event.kind].why

    def get_ask(self, event: Event) -> str:
        return KINDS[event.kind].ask


class EventList(Route):
    """An entity's events, its owners' red ones and the notes of the caller's schemes, the newest first.

    An empty list is not an all-clear unless `watching.is_complete` is true.
    """

    pagination_class = WatchedPages

    @extend_schema(operation_id="entities_events_list", responses=EventSerializer(many=True))
    def get(self, request: Request, reference: str) -> Response:
        pk = self.entity(reference).pk
        events: Any = events_for([pk], schemes_for(self.caller), uk_today(), live_only=False)[pk]
        page = self.get_paginated_response(EventSerializer(self.paginate_queryset(events), many=True).data)
        return with_watching(page, Entity.objects.filter(pk=pk))
