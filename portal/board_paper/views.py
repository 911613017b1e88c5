"""Whoever may see a scheme may read its report, and keep or download its papers."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from portal.access.visibility import SignedInRequest, schemes_for
from portal.board_paper import conclusion, paper
from portal.board_paper.forms import PaperForm, PeriodForm
from portal.board_paper.report import build_report
from portal.board_paper.sections import NOTES
from portal.ui.paging import page_of
from schemes.month_ends import uk_today

#: Of each list. The PDF has them all, but a page of hundreds is slow to make and to read.
MOST_ON_SCREEN = 40


def meeting_report(request: SignedInRequest, scheme: str) -> HttpResponse:
    """Posting gives the same period as a PDF, to download or to keep."""
    found = get_object_or_404(schemes_for(request.user), pk=scheme)
    form, paper_form = PeriodForm(request.GET), PaperForm(request.POST if request.method == "POST" else None)
    context = {"scheme": found, "form": form}
    if form.is_valid():
        report = build_report(found, **form.cleaned_data)
        if paper_form.is_valid():
            comment = paper_form.cleaned_data["comment"]
            if "keep" not in request.POST:
                return paper.download(report, comment)
            paper.issue(report, comment, request.user)
            messages.success(request, "The paper has been kept. Download it from “Papers as issued”, below.")
            return redirect(reverse("meeting_report", args=[found.pk], query=form.cleaned_data))
        context |= {
            "report": report,
            "form": PeriodForm(form.cleaned_data),
            "paper_form": paper_form,
            "verdict": conclusion.verdict(report),
            "summary": conclusion.summary(report),
            "needed": conclusion.decisions_needed(report),
            "most": MOST_ON_SCREEN,
            "scored": conclusion.foremost(report, MOST_ON_SCREEN),
            "grid": report.grid_of_worst(MOST_ON_SCREEN),
            "notes": NOTES,
            "basis": paper.basis(uk_today()),
            "page": page_of(request, found.issued_papers.defer("pdf").order_by("-pk")),
        }
    return render(request, "board_paper/report.html", context)


def issued_paper(request: SignedInRequest, scheme: str, pk: int) -> HttpResponse:
    found = get_object_or_404(schemes_for(request.user), pk=scheme)
    return paper.download_issued(get_object_or_404(found.issued_papers, pk=pk))
