from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from portal.access.visibility import SignedInRequest, schemes_for
from portal.board_paper.forms import PeriodForm
from portal.board_paper.report import build_report
from schemes.month_ends import uk_today
from scoring.wording import LIMIT


def meeting_report(request: SignedInRequest, scheme: str) -> HttpResponse:
    found = get_object_or_404(schemes_for(request.user), pk=scheme)
    form = PeriodForm(request.GET)
    context = {"scheme": found, "form": form, "today": uk_today(), "limit": LIMIT}
    if form.is_valid():
        context |= {"report": build_report(found, **form.cleaned_data), "form": PeriodForm(form.cleaned_data)}
    return render(request, "board_paper/report.html", context)
