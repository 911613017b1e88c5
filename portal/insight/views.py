"""Four questions about an entity's score. Each is answered from the records, and stores nothing."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

import scoring
from portal.access.visibility import SignedInRequest
from portal.insight import reading
from portal.insight.cases import case_for, findings_for
from portal.insight.forms import PeriodForm
from portal.insight.reading import Column
from portal.pages.charts import bars
from portal.pages.entities import entity_context
from schemes.models import Score
from schemes.month_ends import uk_today
from scoring.cases import Case
from scoring.changes import explain_change
from scoring.facts import Source
from scoring.headroom import REACH, figure_headroom, grade_headroom
from scoring.plain_words import measured, move
from scoring.rule_files import built_in_ids
from scoring.wording import day


def headroom(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    case, levy_year = case_for(context["entity"]), scoring.load_levy_year()
    try:
        rows = reading.headroom_rows(figure_headroom(case, levy_year), case.score)
    except scoring.ScoringError as error:
        rows, context["problem"] = [], str(error)
    context |= {
        "now": Column("Now", case.score),
        "last_band": len(levy_year.bands),
        "grades": grade_headroom(case, levy_year),
        "rows": [row for row in rows if row.weaker or row.stronger],
        "idle": [row.label.lower() for row in rows if not (row.weaker or row.stronger)],
        "danger": reading.nearest(row.weaker for row in rows),
        "hope": reading.nearest(row.stronger for row in rows),
        "reach": REACH,
    }
    return render(request, "insight/headroom.html", context)


def why_changed(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    context["form"] = form = PeriodForm(request.GET, uk_today())
    if form.is_valid():
        context |= _change(case_for(context["entity"]), form)
    return render(request, "insight/why_changed.html", context)


def data_check(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    case = case_for(context["entity"])
    context["now"] = Column("As it stands", case.score)
    context["findings"] = [
        (
            finding,
            [
                (Column(each.assumption, each.score), reading.comparison(each.score, case.score))
                for each in finding.outcomes
            ],
        )
        for finding in findings_for(case)
    ]
    context["reads_charges"] = any(term.variable == "mortgage_age" for term in case.score.contributions)
    return render(request, "insight/data_check.html", context)


def compare_models(request: SignedInRequest, reference: str) -> HttpResponse:
    context = entity_context(request, reference)
    case = case_for(context["entity"])
    # An operator's candidates are not shown to users until one goes live.
    models = [scoring.load_model(each) for each in dict.fromkeys([case.model.id, *built_in_ids("models")])]
    columns = [
        Column(model.name, scoring.score(case.population, reference, model, case.on), model is case.model)
        for model in models
    ]
    context |= {
        "columns": columns,
        "now": columns[0],
        "bands": sorted({column.band for column in columns if column.band}),
        "is_scored_by_all": all(column.band for column in columns),
        "measures": reading.measure_rows(columns),
    }
    return render(request, "insight/compare_models.html", context)


def _is_revised(score: scoring.Score) -> bool:
    latest = score.latest
    return latest is not None and (
        latest.stated.source == Source.CORRECTION or latest.counts_from < latest.stated.filed_on
    )


def _change(case: Case, form: PeriodForm) -> dict[str, Any]:
    columns = [
        Column(day(on), scoring.score(case.population, case.entity.reference, case.model, on))
        for on in (form.cleaned_data["start"], form.cleaned_data["end"])
    ]
    before, after = (column.result for column in columns)
    explanation = explain_change(before, after)
    shares = explanation.shares
    months = Score.objects.month_ends().filter(entity=case.entity.reference, is_restated=True)
    return {
        "columns": columns,
        "is_restated": _is_revised(after) or months.filter(on__gte=form.cleaned_data["start"]).exists(),
        "summary": move(before.probability, after.probability),
        "explanation": explanation,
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
