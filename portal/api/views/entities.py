"""Entities and their scores."""

from typing import Any

from django.db.models import Q, QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from portal.access.visibility import entities_for, schemes_for
from portal.api.views.base import FileRoute, Route
from portal.api.watching import WatchedPages, WatchingSerializer, watching_of, with_watching
from portal.ui.cautions import cautions_for
from portal.ui.standings import Direction, Standing, standings, standings_of
from portal.what_if.workbook import what_if_download
from schemes.db.lookups import Among
from schemes.models import Entity, Score
from schemes.selectors import behind, is_being_rescored, parents_on
from schemes.selectors.stored_facts import stated_accounts
from schemes.spreadsheets import XLSX
from scoring.engine.counting_accounts import comparatives_in
from scoring.facts import Accounts, Source
from scoring.wording import NOTICE

_CAUTIONS = (
    "What could put the score in the wrong band, and what to do. Show these wherever the score is shown."
)


class RestatedSerializer(serializers.Serializer[Any]):
    on = serializers.DateField()
    probability = serializers.FloatField()
    band = serializers.IntegerField()
    first_probability = serializers.FloatField()
    first_band = serializers.IntegerField()


class EntitySerializer(serializers.Serializer[Any]):
    reference = serializers.CharField(source="entity.pk")
    name = serializers.CharField(source="entity.name")
    probability = serializers.FloatField(allow_null=True, help_text="Of insolvency within a year, 0 to 1.")
    band = serializers.IntegerField(
        source="current.band", allow_null=True, help_text="1 is the safest of 10."
    )
    scorecard = serializers.IntegerField(source="current.scorecard", allow_null=True)
    on = serializers.DateField(
        source="scored_on", allow_null=True, help_text="The latest day for which the score is known to hold."
    )
    period_end = serializers.DateField(
        source="current.accounts_period_end", allow_null=True, help_text="Of the accounts that count."
    )
    insolvent_on = serializers.DateField(source="entity.insolvent_on", allow_null=True)
    is_insolvent = serializers.BooleanField()
    is_dissolved = serializers.SerializerMethodField(
        help_text="It no longer exists, so do not show its probability or band to people."
    )
    is_in_doubt = serializers.BooleanField(
        source="current.is_in_doubt",
        allow_null=True,
        help_text="It may be on the wrong scorecard, so do not show its probability to people.",
    )
    owner_is_insolvent = serializers.BooleanField(
        help_text="Its parent is insolvent, or a company above that."
    )
    cautions = serializers.SerializerMethodField(help_text=f"{_CAUTIONS} Live red events come first.")
    direction = serializers.ChoiceField(
        [each.value for each in Direction], allow_null=True, help_text="Over the last twelve months."
    )
    restated = RestatedSerializer(
        allow_null=True, help_text="The month end of those twelve that best shows a restatement."
    )
    is_stale = serializers.BooleanField(help_text="Newer accounts should have been filed by now.")
    concerns = serializers.SerializerMethodField(help_text="What needs attention, the most serious first.")

    def get_is_dissolved(self, standing: Standing) -> bool:
        return standing.dissolution is not None

    def get_cautions(self, standing: Standing) -> list[str]:
        return standing.cautions

    def get_concerns(self, standing: Standing) -> list[str]:
        return [concern.text for concern in standing.concerns]


class CaveatsSerializer(serializers.Serializer[Any]):
    is_being_rescored = serializers.SerializerMethodField(
        help_text="New data has arrived that the scores do not yet reflect."
    )
    watching = serializers.SerializerMethodField()
    notice = serializers.SerializerMethodField()

    def get_is_being_rescored(self, instance: object) -> bool:
        return bool(self.context["is_being_rescored"])

    @extend_schema_field(WatchingSerializer)
    def get_watching(self, instance: object) -> dict[str, Any]:
        return watching_of(self.context["entities"])

    def get_notice(self, instance: object) -> str:
        return NOTICE


class EntityDetailSerializer(EntitySerializer, CaveatsSerializer):
    parent = serializers.SerializerMethodField(help_text="Its immediate parent today.")  # type: ignore[assignment]
    model = serializers.SerializerMethodField()
    reason = serializers.SerializerMethodField(help_text="Why there is no probability.")
    accounts = serializers.SerializerMethodField(
        help_text="The set that counts, as stated, under the columns of the accounts table."
    )
    comparatives = serializers.SerializerMethodField(
        help_text="Last year's column, where a document gave it."
    )
    ultimate_parent_named = serializers.SerializerMethodField(help_text="As its accounts print it.")
    going_concern_doubt = serializers.SerializerMethodField(help_text="Whether its accounts state one.")
    breakdown = serializers.SerializerMethodField(help_text="The whole working of the score.")

    @property
    def _accounts(self) -> Accounts | None:
        return result.accounts if (result := self.context["result"]) else None

    def get_parent(self, standing: Standing) -> str | None:
        return parents_on(standing.today, Entity.objects.filter(pk=standing.reference))[standing.reference]

    def get_cautions(self, standing: Standing) -> list[str]:
        if not standing.score_cautions:
            return standing.cautions
        return [*standing.event_cautions, *cautions_for(self.context["caller"], self.context["result"])]

    def get_model(self, standing: Standing) -> str | None:
        return result.model if (result := self.context["result"]) else None

    def get_reason(self, standing: Standing) -> str | None:
        return result.reason if (result := self.context["result"]) else "It is waiting for its first score."

    def get_accounts(self, standing: Standing) -> dict[str, Any] | None:
        return {"reference": standing.reference, **self._accounts.as_columns()} if self._accounts else None

    def get_comparatives(self, standing: Standing) -> dict[str, Any] | None:
        held = standing.entity.accounts.live().filter(source=Source.COMPARATIVE)
        found = comparatives_in(self._accounts, map(stated_accounts, held))
        return {"reference": standing.reference, **found.as_columns()} if found else None

    def get_ultimate_parent_named(self, standing: Standing) -> str | None:
        return self._accounts.ultimate_parent_named if self._accounts else None

    def get_going_concern_doubt(self, standing: Standing) -> bool | None:
        return self._accounts.going_concern_doubt if self._accounts else None

    def get_breakdown(self, standing: Standing) -> dict[str, Any] | None:
        if not (result := self.context["result"]):
            return None
        breakdown: dict[str, Any] = result.as_dict()
        # As on the pages, relatives that the caller may not see are counted but not named.
        for caution in breakdown["cautions"]:
            caution["about"] = self._without_hidden(caution["about"])
        if (parent := breakdown["parent"]) and parent["basis"] == "summed_accounts":
            parent["accounts_of"] = self._without_hidden(parent["accounts_of"])
            if None in parent["accounts_of"]:
                parent["score"]["latest"] = None
        return breakdown

    def _without_hidden(self, references: list[str]) -> list[str | None]:
        if not references:
            return []
        theirs = entities_for(self.context["caller"]).filter(Among("pk", references))
        visible = set(theirs.values_list("pk", flat=True))
        return [each if each in visible else None for each in references]


class MonthEndSerializer(serializers.ModelSerializer[Score]):
    period_end = serializers.DateField(source="accounts_period_end", allow_null=True)
    cautions = serializers.SerializerMethodField(help_text=_CAUTIONS)

    class Meta:
        model = Score
        fields = (
            *("on", "probability", "band", "scorecard", "model", "period_end", "cautions"),
            *("is_restated", "first_probability", "first_band"),
        )
        read_only_fields = fields
        extra_kwargs = {
            name: {"help_text": "Before any revision or correction. Null unless that moved the score."}
            for name in ("first_probability", "first_band")
        }

    def get_cautions(self, score: Score) -> list[str]:
        return score.cautions.splitlines()


class EntityFilters(serializers.Serializer[Any]):
    scheme = serializers.CharField(required=False, help_text="Only this scheme's employers and guarantors.")
    search = serializers.CharField(required=False, max_length=255, help_text="Part of a name or reference.")


class EntityList(Route):
    """Every entity that the caller may see, in order of reference, with its current score."""

    pagination_class = WatchedPages

    @extend_schema(
        operation_id="entities_list", parameters=[EntityFilters], responses=EntitySerializer(many=True)
    )
    def get(self, request: Request) -> Response:
        entities, filters = entities_for(self.caller), self.parameters(EntityFilters)
        if scheme := filters.get("scheme"):
            entities &= behind([self.scheme(scheme)])
        if search := filters.get("search"):
            entities = entities.filter(Q(name__icontains=search) | Q(reference__icontains=search))
        page = list(self.paginate_queryset(entities.order_by("pk").values_list("pk", flat=True)) or [])
        found = standings_of(page, schemes_for(self.caller))
        response = self.get_paginated_response(EntitySerializer(found, many=True).data)
        return with_watching(response, Entity.objects.filter(Among("pk", page)))


class EntityDetail(Route):
    """An entity's current score, with the accounts and the working behind it."""

    serializer_class = EntityDetailSerializer

    def get(self, request: Request, reference: str) -> Response:
        entities = Entity.objects.filter(pk=self.entity(reference).pk)
        # Asked first: a worker that finishes in between must not make an old score look settled.
        is_pending = is_being_rescored(entities)
        [standing] = standings(entities, schemes_for(self.caller))
        scores = Score.objects.select_related("working")
        result = scores.get(pk=standing.current.id).result if standing.current else None
        context = {
            "is_being_rescored": is_pending,
            "result": result,
            "caller": self.caller,
            "entities": entities,
        }
        return Response(EntityDetailSerializer(standing, context=context).data)


class ScoreList(Route, ListAPIView[Any]):
    """An entity's month-end scores, the newest first."""

    serializer_class = MonthEndSerializer
    queryset = Score.objects.none()

    def get_queryset(self) -> QuerySet[Score]:
        return Score.objects.month_ends().filter(entity=self.entity(self.kwargs["reference"])).order_by("-on")


class WhatIfWorkbook(FileRoute):
    """The entity's what-if workbook."""

    @extend_schema(responses={(200, XLSX): OpenApiTypes.BINARY})
    def get(self, request: Request, reference: str) -> HttpResponse:
        return what_if_download(self.caller, self.entity(reference))
