"""The caller's alerts and alert settings."""

import math
from collections.abc import Mapping
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from portal.alerts.forms import SubscriptionForm
from portal.alerts.models import Alert, Subscription
from portal.alerts.visibility import alerts_for, subscriptions_for
from portal.api.views.base import Route
from portal.mail.outbox import absolute

CHOICES = SubscriptionForm.Meta.fields


class AlertSerializer(serializers.ModelSerializer[Alert]):
    reference = serializers.CharField(source="entity_id")
    name = serializers.CharField(source="entity.name")
    lines = serializers.ListField(child=serializers.CharField(), help_text="What happened, and why.")
    url = serializers.SerializerMethodField()

    class Meta:
        model = Alert
        fields = ("id", "reference", "name", "scheme", "headline", "lines", "url", "created_at", "read_at")

    def get_url(self, alert: Alert) -> str:
        return absolute(alert.get_absolute_url())


class AlertFilters(serializers.Serializer[Any]):
    after = serializers.IntegerField(required=False, min_value=0, help_text="Only those with a higher id.")


class AlertSettingsSerializer(serializers.ModelSerializer[Subscription]):
    scheme = serializers.CharField(source="scheme_id", read_only=True, allow_null=True)
    reference = serializers.CharField(source="entity_id", read_only=True, allow_null=True)

    class Meta:
        model = Subscription
        fields = ("scheme", "reference", *CHOICES)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        # A misspelt setting that was ignored would leave someone waiting for an alert that never comes.
        errors = dict.fromkeys(sorted(set(self.initial_data) - set(self.fields)), "There is no such setting.")
        for name, value in attrs.items():
            if isinstance(value, float) and not math.isfinite(value):
                errors[name] = "A valid number is required."
        if attrs.get("trigger_breach") and "entity" in self.context["subject"]:
            errors["trigger_breach"] = "Triggers belong to a scheme, so set this on the scheme."
        if errors:
            raise serializers.ValidationError(errors)
        return attrs


@extend_schema_view(get=extend_schema(parameters=[AlertFilters]))
class AlertList(Route, ListAPIView[Any]):
    """The caller's alerts, the newest first."""

    serializer_class = AlertSerializer
    queryset = Alert.objects.none()

    def get_queryset(self) -> QuerySet[Alert]:
        after = self.parameters(AlertFilters).get("after", 0)
        return alerts_for(self.caller).filter(pk__gt=after).select_related("entity").order_by("-pk")


@extend_schema(tags=["alerts"])
class AlertSettingsList(Route, ListAPIView[Any]):
    """All of the caller's alert settings."""

    serializer_class = AlertSettingsSerializer
    queryset = Subscription.objects.none()

    def get_queryset(self) -> QuerySet[Subscription]:
        return subscriptions_for(self.caller).order_by("pk")


@extend_schema(tags=["alerts"])
class AlertSettings(Route):
    serializer_class = AlertSettingsSerializer

    def get(self, request: Request, **address: str) -> Response:
        """The caller's settings. An entity's override its schemes'. A 404 where there are none."""
        return Response(AlertSettingsSerializer(self._stored()).data)

    @extend_schema(responses={200: AlertSettingsSerializer, 201: AlertSettingsSerializer})
    def put(self, request: Request, **address: str) -> Response:
        """Creates or replaces the settings. What is left out is off, but `events` follows `insolvency`."""
        # A program that knows nothing of events must not turn off news of a petition.
        blank = Subscription(
            events=isinstance(request.data, Mapping) and request.data.get("insolvency") is True
        )
        return self._save({name: getattr(blank, name) for name in CHOICES})

    def patch(self, request: Request, **address: str) -> Response:
        """Changes only the settings that are sent."""
        self._stored()
        return self._save({})

    def delete(self, request: Request, **address: str) -> Response:
        """Removes the settings. An entity then follows its schemes' again."""
        self._stored().delete()
        return Response(status=204)

    def _subject(self) -> dict[str, Any]:
        if "scheme" in self.kwargs:
            return {"scheme": self.scheme(self.kwargs["scheme"])}
        return {"entity": self.entity(self.kwargs["reference"])}

    def _stored(self) -> Subscription:
        return get_object_or_404(Subscription, user=self.caller, **self._subject())

    def _save(self, unless_sent: dict[str, Any]) -> Response:
        subject = self._subject()
        sent = AlertSettingsSerializer(data=self.request.data, context={"subject": subject})
        sent.is_valid(raise_exception=True)
        saved, is_new = Subscription.objects.update_or_create(
            user=self.caller, **subject, defaults=unless_sent | sent.validated_data
        )
        return Response(AlertSettingsSerializer(saved).data, 201 if is_new else 200)
