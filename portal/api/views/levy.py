"""A scheme's estimated levy."""

from typing import Any, get_args

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api.views.base import Route
from portal.levy_estimates.estimates import assess, usable_years
from schemes.selectors.levy_facts import as_record
from scoring.levy import Options
from scoring.levy.employers import Basis
from scoring.rules.levy_years import LevyYear


def _figure(help_text: str) -> serializers.FloatField:
    return serializers.FloatField(allow_null=True, help_text=help_text)


class LevyQuerySerializer(serializers.Serializer[Any]):
    levy_year = serializers.CharField(help_text="The id of a levy year, such as 2019-20.")
    rating_override = serializers.BooleanField(
        default=False, help_text="A 2015/16 option. Without it, that year uses no credit rating."
    )
    transitional_protection = serializers.BooleanField(default=False, help_text="A 2015/16 option.")

    def validate_levy_year(self, wanted: str) -> LevyYear:
        years = {each.id: each for each in usable_years()}
        if wanted not in years:
            raise serializers.ValidationError(f"There is no such levy year. Choose from {', '.join(years)}.")
        return years[wanted]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        year = attrs["levy_year"]
        offered = {"rating_override": year.rating_override, "transitional_protection": year.transition}
        if refused := [name for name, rules in offered.items() if attrs[name] and not rules]:
            raise serializers.ValidationError(
                {name: f"The {year.name} levy has no {name.replace('_', ' ')}." for name in refused}
            )
        return attrs


class LevyEmployerSerializer(serializers.Serializer[Any]):
    reference = serializers.CharField()
    members = serializers.IntegerField(allow_null=True)
    mean_score = _figure("A probability, or a Failure Score in a year that uses those.")
    band = serializers.IntegerField(allow_null=True)
    levy_rate = _figure("From 0 to 1.")
    basis = serializers.ChoiceField(get_args(Basis), help_text="Where the rate comes from.")
    median_of = serializers.IntegerField(
        allow_null=True, help_text="Where the rate is a median of the employers held, how many it rests on."
    )
    median_insolvent = serializers.IntegerField(allow_null=True, help_text="How many of those are insolvent.")


class LevyGuaranteeSerializer(serializers.Serializer[Any]):
    reference = serializers.CharField()
    amount = serializers.FloatField(help_text="The lesser of its realisable recovery and the underfunding.")
    mean_score = _figure("Before the adjustment for gearing.")
    gearing_rise = _figure("The amount over the guarantor's total assets.")
    band = serializers.IntegerField(allow_null=True, help_text="After the adjustment for gearing.")
    levy_rate = _figure("From 0 to 1.")
    covers = serializers.FloatField(help_text="The part of the underfunding that is charged at its rate.")
    reason = serializers.CharField(allow_null=True, help_text="Why it earns nothing.")


class LevySerializer(serializers.Serializer[Any]):
    scheme = serializers.CharField()
    levy_year = serializers.CharField()
    insolvency_risk = _figure("After the structure factor and any protection, and before guarantees.")
    structure_factor = _figure("1 unless the scheme is last man standing.")
    liabilities = _figure("In pounds.")
    underfunding = _figure("In pounds, after certified contributions.")
    risk_based_levy = _figure("In pounds.")
    scheme_based_levy = _figure("In pounds.")
    total = _figure("In pounds.")
    is_capped = serializers.BooleanField()
    employers = LevyEmployerSerializer(many=True)
    guarantees = LevyGuaranteeSerializer(many=True)
    needs = serializers.ListField(child=serializers.CharField(), help_text="Why a figure is null.")
    warnings = serializers.ListField(
        child=serializers.CharField(), help_text="Why the total could be far out."
    )
    notes = serializers.ListField(child=serializers.CharField(), help_text="What else the result rests on.")
    unconfirmed = serializers.ListField(
        child=serializers.CharField(),
        help_text="The unconfirmed rules that bear on this result, and the readings behind its scores.",
    )


class SchemeLevy(Route):
    """An estimate from our own scores, not an invoice. A figure that rests on an unknown is null."""

    serializer_class = LevySerializer

    @extend_schema(parameters=[LevyQuerySerializer])
    def get(self, request: Request, scheme: str) -> Response:
        found = self.scheme(scheme)
        asked = self.parameters(LevyQuerySerializer)
        year = asked.pop("levy_year")
        return Response(LevySerializer(as_record(assess(found, year, Options(**asked)).levy)).data)
