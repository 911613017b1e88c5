"""Leads staff from an empty portal to a scored scheme with a trustee."""

from typing import Any

from django import template
from django.urls import reverse
from django.utils.http import urlencode

from portal.access.models import Role
from schemes.models import Scheme, Score
from schemes.selectors import behind

register = template.Library()


@register.inclusion_tag("pages/parts/setting_up.html")
def setting_up(scheme: Scheme) -> dict[str, Any]:
    has_employers = scheme.employers.exists()
    scored = Score.objects.current().exclude(probability=None).values("entity")
    entities = behind([scheme])
    has_scores = entities.filter(pk__in=scored).exists()
    has_trustee = scheme.memberships.filter(role=Role.TRUSTEE).exists()
    add_accounts = reverse("record_add", args=["accounts"])
    return {
        "scheme": scheme,
        "is_done": has_employers and has_scores and has_trustee,
        "has_employers": has_employers,
        "has_scores": has_scores,
        "has_trustee": has_trustee,
        "unscored": [
            (each, f"{add_accounts}?{urlencode({'reference': each.pk})}")
            for each in ([] if has_scores else entities.order_by("pk")[:3])
        ],
    }
