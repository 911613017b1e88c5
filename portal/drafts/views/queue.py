"""Everything about accounts that waits for staff."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render

from portal.access.visibility import SignedInRequest, staff_only
from portal.drafts import triage
from portal.type_accounts import questions
from portal.ui.paging import PAGE_SIZE, page_of
from portal.ui.waiting_accounts import pdfs_without_drafts
from schemes.intake.batch import IntakeError

#: Each is shown with its effects, which take a moment to work out.
QUESTIONS_A_PAGE = 5


@staff_only
def drafts(request: SignedInRequest) -> HttpResponse:
    if request.method == "POST":
        return _answer(request)
    pdfs = pdfs_without_drafts().select_related("original").order_by("status", "pk")
    asked = Paginator(questions.waiting(), QUESTIONS_A_PAGE).get_page(request.GET.get("questions"))
    context = {
        "page": page_of(request, triage.in_order()),
        "pdfs": Paginator(pdfs, PAGE_SIZE).get_page(request.GET.get("pdfs")),
        "asked": asked,
        "questions": [questions.weigh(each, request.user) for each in asked],
    }
    return render(request, "drafts/queue.html", context)


def _answer(request: SignedInRequest) -> HttpResponse:
    form = questions.AnswerForm(request.POST)
    if not form.is_valid():
        messages.error(request, "Nothing changed. That question is out of date, so look again.")
        return redirect("drafts")
    try:
        form.save(request.user)
    except IntakeError as error:
        messages.error(request, " ".join(["Nothing changed.", *(each.message for each in error.problems)]))
    else:
        is_yes = form.cleaned_data["answer"] == "yes"
        messages.success(
            request, "The accounts are corrected." if is_yes else "The accounts stay as they are."
        )
    return redirect("drafts")
