"""Impact analysis, for staff."""

from typing import Any

from django.contrib import messages
from django.db.models import F
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from portal.access.visibility import SignedInRequest, staff_only
from portal.impact import charts, jobs, sheets, wording
from portal.impact.forms import AnalysisForm
from portal.impact.models import Analysis, Stage
from portal.impact.tasks import work_on_analyses
from portal.ui.downloads import csv_download, xlsx_download
from portal.ui.paging import page_of
from schemes.db.after_commit import wake

_LARGEST = 10


@staff_only
def analyses(request: SignedInRequest) -> HttpResponse:
    form = AnalysisForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        data = form.cleaned_data
        created = jobs.create(data["before"], data["after"], same_months=data["same_months"], by=request.user)
        wake(work_on_analyses)
        return redirect("impact_analysis", created.pk)
    earlier = Analysis.objects.select_related("started_by").defer("rules", "results").order_by("-pk")
    return render(request, "impact/list.html", {"form": form, "page": page_of(request, earlier)})


@staff_only
@never_cache
def analysis(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Analysis, pk=pk)
    context = {"analysis": found, "settings": wording.settings_of(found)}
    if found.stage != Stage.FINISHED:
        return render(request, "impact/progress.html", context)
    return render(request, "impact/results.html", context | _results(request, found))


def _results(request: SignedInRequest, found: Analysis) -> dict[str, Any]:
    part, name, schemes = found.summary.whole, "", found.schemes.all()
    scorecards = wording.scorecards_of(found.summary)
    if asked := request.GET.get("scorecard"):
        if not (chosen := [each for each in scorecards if str(each[0]) == asked]):
            raise Http404
        [(number, name, part)] = chosen
        schemes = schemes.filter(scorecard=number or None)
    moved = schemes.alias(by=F("after") - F("before"))
    return {
        "scorecard": name,
        "scorecards": scorecards,
        "attribution": wording.ATTRIBUTION,
        "cautions": list(wording.cautions(found)),
        "neutral": found.summary.neutral,
        "bills": part.bills,
        "migration": part.migration,
        "bands": charts.band_matrix(part.migration),
        "ranks": charts.rank_matrix(part.migration),
        "squares": charts.squares(part.migration),
        "bars": charts.distribution(part.bills),
        "largest": {
            "falls": moved.filter(by__lt=0).order_by("by", "scheme")[:_LARGEST],
            "rises": moved.filter(by__gt=0).order_by("-by", "scheme")[:_LARGEST],
        },
        "page": page_of(request, schemes.exclude(needs="").order_by("scheme")),
    }


@staff_only
def workbook(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Analysis, pk=pk, stage=Stage.FINISHED)
    return xlsx_download(*sheets.workbook(found), name=f"impact-analysis-{pk}")


@staff_only
def companies(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Analysis, pk=pk, stage=Stage.FINISHED)
    return csv_download(sheets.companies(found), f"impact-analysis-{pk}-companies")


@staff_only
def delete(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Analysis, pk=pk)
    if request.method == "POST":
        jobs.discard(found)
        messages.success(request, "The analysis is deleted.")
        return redirect("impact")
    context = {
        "title": "Stop and delete this analysis?" if found.is_running else "Delete this analysis?",
        "record": found,
        "explanation": "Its results will be lost. No score or record changes.",
        "form": "",
        "button": "Delete it",
        "back": reverse("impact_analysis", args=[pk]),
    }
    return render(request, "forms/page.html", context)
