from django import template
from django.template import Context
from django.urls import reverse
from django.utils.html import format_html

from portal.access.models import User
from portal.access.powers import Powers
from schemes.models import Scheme

register = template.Library()


@register.simple_tag(takes_context=True)
def nav_link(context: Context, label: str, name: str, *args: object, count: int = 0, also: str = "") -> str:
    """A link that is marked as current on its own page, and on the pages named in `also`."""
    match = context["request"].resolver_match
    current = "page" if match and match.view_name in (name, *also.split()) else "false"
    badge = format_html(' <span class="count">{}</span>', count) if count else ""
    return format_html(
        '<a href="{}" aria-current="{}">{}{}</a>', reverse(name, args=args), current, label, badge
    )


@register.filter
def is_trustee_of(user: User, scheme: Scheme) -> bool:
    """Staff count as trustees of every scheme."""
    return user.is_staff or Powers.of(user, scheme).over_everyone
