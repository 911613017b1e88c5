"""Why a score moved between two dates."""

from datetime import date
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from portal.access.visibility import SignedInRequest
from portal.insight import reading
from portal.insight.forms import PeriodForm
from portal.insight.periods import periods
from portal.pages.charts import bars
from portal.pages.entities import entity_context
from schemes.models import Entity
from schemes.month_ends import uk_today
from schemes.stored_facts import load_groups
from scoring.plain_words import measured
from scoring.wording import day


def why_changed(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    context["form"] = form = PeriodForm(request.GET, uk_today())
    if form.is_valid():
        context |= _change(context["entity"], **form.cleaned_data)
    return render(request, "insight/why_changed.html", context)


def _change(entity: Entity, start: date, end: date) -> dict[str, Any]:
    [period] = periods(load_groups([entity.group_head_id]), [entity.pk], start, end)
    before, after, shares = period.before, period.after, period.explanation.shares
    columns = [reading.Column(f"Before {day(start)}", before), reading.Column(day(end), after)]
    return {
        "period": period,
        "columns": columns,
        "explanation": period.explanation,
        "shares": [
            {
                "share": share,
                "bar": bar,
                "before": measured(share.before),
                "after": measured(share.after),
                "points": reading.points(share.amount),
            }
            for share, bar in zip(shares, bars([share.points for share in shares]), strict=True)
        ],
        "whole": reading.points((after.probability or 0) - (before.probability or 0)),
        "measures": reading.measure_rows(columns) if before.scorecard != after.scorecard else [],
    }
