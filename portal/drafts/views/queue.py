"""Everything about accounts that waits for staff."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from portal.access.visibility import SignedInRequest, staff_only
from portal.drafts import triage
from portal.type_accounts import owner_questions, questions
from portal.ui.paging import PAGE_SIZE, page_of
from portal.ui.returning import onward, way_back
from portal.ui.waiting_accounts import pdfs_without_drafts
from schemes.intake.batch import IntakeError
from schemes.models import OwnerQuestion, Question

#: Each is shown with its effects, which take a moment to work out.
QUESTIONS_A_PAGE = 5


@staff_only
def drafts(request: SignedInRequest) -> HttpResponse:
    if request.method == "POST":
        return _answer(request)
    pdfs = pdfs_without_drafts().select_related("original").order_by("status", "pk")
    waiting: list[OwnerQuestion | Question] = [*owner_questions.waiting(), *questions.waiting()]
    asked = Paginator(waiting, QUESTIONS_A_PAGE).get_page(request.GET.get("questions"))
    context = {
        "page": page_of(request, triage.in_order()),
        "pdfs": Paginator(pdfs, PAGE_SIZE).get_page(request.GET.get("pdfs")),
        "asked": asked,
        "owner_questions": [owner_questions.show(each) for each in asked if isinstance(each, OwnerQuestion)],
        "questions": [questions.weigh(each, request.user) for each in asked if isinstance(each, Question)],
    }
    return render(request, "drafts/queue.html", context)


def _answer(request: SignedInRequest) -> HttpResponse:
    is_about_owner = "owner_question" in request.POST
    form = (owner_questions.OwnerAnswerForm if is_about_owner else questions.AnswerForm)(request.POST)
    problems = list(dict.fromkeys(str(each) for errors in form.errors.values() for each in errors))
    if not problems:
        try:
            messages.success(request, form.save(request.user))
            return redirect(way_back(request) or "drafts")
        except IntakeError as error:
            problems = [each.message for each in error.problems]
    messages.error(request, " ".join(["Nothing changed.", *problems]))
    return redirect(onward(request, reverse("drafts")))
