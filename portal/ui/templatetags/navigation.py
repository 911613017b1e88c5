from collections.abc import Mapping
from typing import Any, NamedTuple

from django import template
from django.template import Context
from django.urls import reverse
from django.utils.html import format_html

from portal.access.powers import Powers
from portal.ui.returning import FIELD, way_back
from portal.ui.tabs import SETTINGS, TABS, Page

register = template.Library()


class Link(NamedTuple):
    text: str
    url: str
    is_current: bool


@register.simple_tag(takes_context=True)
def nav_link(
    context: Context, label: str, name: str, count: int = 0, also: str = "", family: str = ""
) -> str:
    """A link that is marked as current on its own page, those named in `also` and a family's tabs."""
    routes = {name, *also.split()}
    for pages in TABS[family].values() if family else ():
        routes.update(route for page in pages for route in (page.route, *page.also))
    current = "page" if _route(context) in routes else "false"
    badge = format_html(' <span class="count">{}</span>', count) if count else ""
    return format_html('<a href="{}" aria-current="{}">{}{}</a>', reverse(name), current, label, badge)


@register.simple_tag(takes_context=True)
def way_back_field(context: Context) -> str:
    """For a form whose view ends at `way_back`."""
    back = way_back(context["request"])
    return format_html('<input type="hidden" name="{}" value="{}">', FIELD, back) if back else ""


@register.inclusion_tag("ui/parts/tabs.html", takes_context=True)
def tabs(context: Context, family: str, label: str, subject: Any = None) -> dict[str, Any]:
    """Only staff's have a second row. A company's or a scheme's page ends with `see_also` instead."""
    outer, inner = _links(context, TABS[family], subject)
    is_on_first_page = not inner or inner[0].is_current
    return {
        "label": label,
        "outer": outer,
        "inner": [] if subject else inner,
        "current": "page" if is_on_first_page and (subject or not inner) else "true",
    }


@register.inclusion_tag("ui/parts/see_also.html", takes_context=True)
def see_also(context: Context, family: str, subject: Any) -> dict[str, Any]:
    """The other pages under the current tab."""
    _, inner = _links(context, {**TABS[family], **SETTINGS[family]}, subject)
    return {"links": [each for each in inner if not each.is_current]}


@register.inclusion_tag("ui/parts/settings_links.html", takes_context=True)
def settings_links(context: Context, family: str, subject: Any) -> dict[str, Any]:
    return {"links": _links(context, SETTINGS[family], subject)[0]}


def _links(context: Context, groups: Mapping[str, list[Page]], subject: Any) -> tuple[list[Link], list[Link]]:
    """To each group that the viewer may open, and to the current group's pages if it has several."""
    user, route = context["user"], _route(context)

    def may_open(page: Page) -> bool:
        if user.is_staff or page.only_for == "anyone":
            return True
        return page.only_for == "trustees" and Powers.of(user, subject).over_everyone

    def link(text: str, pages: list[Page]) -> Link:
        url = reverse(pages[0].route, args=[subject.pk] if subject else [])
        return Link(text, url, any(route in (each.route, *each.also) for each in pages))

    shown = {text: pages for text, pages in groups.items() if may_open(pages[0])}
    current = next((pages for text, pages in shown.items() if link(text, pages).is_current), [])
    inner = [link(each.label, [each]) for each in current if may_open(each)]
    return [link(*each) for each in shown.items()], inner if len(inner) > 1 else []


def _route(context: Context) -> str | None:
    match = context["request"].resolver_match
    return match.view_name if match else None
