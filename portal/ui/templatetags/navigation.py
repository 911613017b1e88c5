from typing import Any

from django import template
from django.template import Context
from django.urls import reverse
from django.utils.html import format_html

from portal.access.powers import Powers
from portal.ui.tabs import TABS, Page

register = template.Library()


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


@register.inclusion_tag("ui/parts/tabs.html", takes_context=True)
def tabs(context: Context, family: str, label: str, subject: Any = None) -> dict[str, Any]:
    user, route = context["user"], _route(context)

    def may_open(page: Page) -> bool:
        if user.is_staff or page.only_for == "anyone":
            return True
        return page.only_for == "trustees" and Powers.of(user, subject).over_everyone

    def link(text: str, pages: list[Page]) -> tuple[str, str, bool]:
        url = reverse(pages[0].route, args=[subject.pk] if subject else [])
        return text, url, any(route in (each.route, *each.also) for each in pages)

    shown = {text: pages for text, pages in TABS[family].items() if may_open(pages[0])}
    current = next((pages for text, pages in shown.items() if link(text, pages)[2]), [])
    inner = [link(each.label, [each]) for each in current if may_open(each)]
    return {
        "label": label,
        "outer": [link(*each) for each in shown.items()],
        "inner": inner if len(inner) > 1 else [],
    }


def _route(context: Context) -> str | None:
    match = context["request"].resolver_match
    return match.view_name if match else None
