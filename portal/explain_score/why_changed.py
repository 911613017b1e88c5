"""Why a score moved between two dates."""

from datetime import date
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from portal.access.visibility import SignedInRequest
from portal.explain_score import tables
from portal.explain_score.forms import PeriodForm
from portal.explain_score.periods import periods
from portal.ui.charts import bars
from portal.ui.company_frame import entity_context
from schemes.models import Entity
from schemes.month_ends import uk_today
from schemes.selectors.stored_facts import load_groups
from scoring.explanation.plain_words import measured
from scoring.wording import day


def why_changed(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    context["form"] = form = PeriodForm(request.GET, uk_today())
    if form.is_valid():
        context |= _change(context["entity"], **form.cleaned_data)
    return render(request, "explain_score/why_changed.html", context)


def _change(entity: Entity, start: date, end: date) -> dict[str, Any]:
    [period] = periods(load_groups([entity.group_head_id]), [entity.pk], start, end)
    before, after, shares = period.before, period.after, period.explanation.shares
    columns = [tables.Column(f"Before {day(start)}", before), tables.Column(day(end), after)]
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
                "points": tables.points(share.amount),
            }
            for share, bar in zip(shares, bars([share.points for share in shares]), strict=True)
        ],
        "whole": tables.points((after.probability or 0) - (before.probability or 0)),
        "measures": tables.measure_rows(columns) if before.scorecard != after.scorecard else [],
    }
