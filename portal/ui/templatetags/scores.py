"""Filters and tags that every template has."""

from datetime import date
from functools import lru_cache
from typing import Any

from django import template
from django.template.defaultfilters import stringfilter
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from portal.ui import charts
from portal.ui.sectors import sector
from portal.ui.standings import Point, Standing
from schemes.events.kinds import KINDS, Kind
from schemes.models import Event
from scoring.explanation import plain_words
from scoring.wording import number, roughly

_SPARKLINE = (
    '<svg class="sparkline{}" width="104" height="32" aria-hidden="true">'
    '<svg viewBox="0 0 100 100" preserveAspectRatio="none" overflow="visible">'
    '<path d="{}" vector-effect="non-scaling-stroke"/></svg><circle cx="{}%" cy="{}%" r="3"/></svg>'
)

register = template.Library()
register.filter(plain_words.chance)
register.filter(plain_words.effect)
register.filter(plain_words.odds)
register.filter(plain_words.percent)
register.filter(plain_words.risk_level)
register.filter(plain_words.score_shown)
register.filter(plain_words.tone)
register.filter(sector)


@register.filter
def figure(value: float | None) -> str:
    """A line of the accounts. Unknown is never shown as nil."""
    if value is None:
        return format_html('<span class="muted">{}</span>', "Unknown")
    return f"{value:,.0f}" if abs(value) >= 1000 or value == round(value) else f"{value:,.1f}"


@register.filter("roughly")
def rough_amount(value: float | None) -> str:
    """Unknown is never shown as nil."""
    return "unknown" if value is None else keep_signs(roughly(value))


@register.filter(expects_localtime=True)
def short_date(value: date | None) -> str:
    """As `date:"j M Y"`, which is slow enough to matter in a table."""
    return f"{value.day} {value:%b %Y}" if value else ""


@register.filter
def kind_of(event: Event) -> Kind:
    return KINDS[event.kind]


@register.filter
def precise(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100_000 else number(float(f"{value + 0:.6g}"))


@register.filter
@stringfilter
def keep_signs(text: str) -> str:
    """A browser may end a line between the minus and the £, and a loss then reads as a profit."""
    return text.replace("-£", "-\N{WORD JOINER}£")


@register.simple_tag
def band_chip(band: int | None, cautions: object = None) -> str:
    if band is None:
        return format_html('<span class="chip">{}</span>', "No band")
    tone = plain_words.tone(band, cautions)
    words = "in doubt" if tone == "doubtful" else f"{tone} risk"
    return format_html('<span class="chip risk-{}"><b>Band {}</b> {}</span>', tone, band, words)


@register.simple_tag
def month_cells(standing: Standing) -> str:
    dissolution, has_red_event = standing.dissolution, bool(standing.red_events)

    def cell(point: Point | None) -> str:
        if point is None:
            return _month_cell("", None, False, False)
        if dissolution and point.on >= dissolution.on:
            return '<td class="muted">Dissolved</td>'
        is_cautioned = has_red_event or bool(point.cautions)
        return _month_cell(plain_words.score_shown(point), point.band, point.is_restated, is_cautioned)

    return mark_safe("".join(map(cell, standing.history)))


@lru_cache(maxsize=16)  # Most months repeat the one before.
def _month_cell(shown: str, band: int | None, is_restated: bool, is_cautioned: bool) -> SafeString:
    if band is None:
        return format_html('<td class="muted">{}</td>', "None")
    return format_html(
        '<td class="risk-{}">{}{}<small>Band {}</small>{}</td>',
        plain_words.tone(band, is_cautioned),
        shown,
        "*" if is_restated else "",
        band,
        mark_safe("<small>In doubt</small>") if is_cautioned else "",
    )


@register.simple_tag
def sparkline(standing: Standing) -> str:
    """Not a template, as a page has dozens of these and each has dozens of numbers."""
    if not (chart := charts.history_chart(standing, fewest_bands=3)):
        return ""
    path = "".join(f"M{start.x} {start.y}L{end.x} {end.y}" for start, end in chart.lines)
    return format_html(
        _SPARKLINE, " doubtful" if standing.cautions else "", path, chart.dots[-1].x, chart.dots[-1].y
    )


@register.inclusion_tag("ui/parts/band_scale.html")
def band_scale(band: int, cautions: object = None) -> dict[str, Any]:
    return {"band": band, "cautions": cautions, "bands": range(1, 11)}
