"""Schemes, and who stands behind them."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from portal.access.visibility import schemes_for
from portal.api.views.base import Route
from portal.api.views.entities import CaveatsSerializer, EntitySerializer
from portal.pages.scheme import backers
from schemes.models import Scheme
from schemes.selectors import behind, is_being_rescored


class SchemeSerializer(serializers.ModelSerializer[Scheme]):
    class Meta:
        model = Scheme
        fields: tuple[str, ...] = ("scheme", "name", "structure", "liabilities", "underfunding")


class EmployerSerializer(EntitySerializer):
    members = serializers.IntegerField(allow_null=True)


class GuarantorSerializer(EntitySerializer):
    realisable_recovery = serializers.FloatField(allow_null=True)


class SchemeDetailSerializer(SchemeSerializer, CaveatsSerializer):
    employers = serializers.SerializerMethodField()
    guarantors = serializers.SerializerMethodField()

    class Meta(SchemeSerializer.Meta):
        fields = (
            *SchemeSerializer.Meta.fields,
            "employers",
            "guarantors",
            "is_being_rescored",
            "watching",
            "notice",
        )

    @extend_schema_field(EmployerSerializer(many=True))
    def get_employers(self, scheme: Scheme) -> list[dict[str, Any]]:
        return self._backers("employer", "members")

    @extend_schema_field(GuarantorSerializer(many=True))
    def get_guarantors(self, scheme: Scheme) -> list[dict[str, Any]]:
        return self._backers("guarantee", "realisable_recovery")

    def _backers(self, role: str, column: str) -> list[dict[str, Any]]:
        entity = EntitySerializer()
        return [
            entity.to_representation(backer.standing) | {column: getattr(link, column)}
            for backer in self.context["backers"]
            if (link := getattr(backer, role))
        ]


class SchemeList(Route, ListAPIView[Any]):
    """The caller's schemes, in order of id."""

    serializer_class = SchemeSerializer
    queryset = Scheme.objects.none()

    def get_queryset(self) -> QuerySet[Scheme]:
        return schemes_for(self.caller).order_by("pk")


class SchemeDetail(Route):
    """A scheme with its employers and guarantors. Those that need attention come first, then the weakest."""

    serializer_class = SchemeDetailSerializer

    def get(self, request: Request, scheme: str) -> Response:
        found = self.scheme(scheme)
        entities = behind([found])
        context = {
            "is_being_rescored": is_being_rescored(entities),
            "backers": backers(found),
            "entities": entities,
        }
        return Response(SchemeDetailSerializer(found, context=context).data)
