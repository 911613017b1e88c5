"""Says on a scheme's page what is left of setting it up."""

from typing import Any

from django import template
from django.template import Context

from portal.access.models import Role
from schemes.models import Scheme

register = template.Library()


@register.inclusion_tag("setting_up/parts/to_do.html", takes_context=True)
def setting_up(context: Context, scheme: Scheme) -> dict[str, Any]:
    """Only staff can do any of it, but trustees must know that the list of companies is unfinished."""
    left: dict[str, Any] = {"scheme": scheme, "user": context["user"], "confirm": scheme.candidates.exists()}
    if context["user"].is_staff:
        left["employers"] = not (left["confirm"] or scheme.employers.exists())
        left["trustees"] = not scheme.memberships.filter(role=Role.TRUSTEE).exists()
    return left
