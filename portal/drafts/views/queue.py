"""Everything about accounts that waits for staff."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render

from portal.access.visibility import SignedInRequest, staff_only
from portal.drafts import triage
from portal.type_accounts import owner_questions, questions
from portal.ui.paging import PAGE_SIZE, page_of
from portal.ui.waiting_accounts import pdfs_without_drafts
from schemes.intake.batch import IntakeError
from schemes.models import OwnerQuestion, Question

#: Each is shown with its effects, which take a moment to work out.
QUESTIONS_A_PAGE = 5


@staff_only
def drafts(request: SignedInRequest) -> HttpResponse:
    if request.method == "POST":
        return _answer_owner(request) if "owner_question" in request.POST else _answer(request)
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


def _answer_owner(request: SignedInRequest) -> HttpResponse:
    form = owner_questions.OwnerAnswerForm(request.POST)
    problems = [str(each) for errors in form.errors.values() for each in errors]
    if not problems:
        try:
            form.save(request.user)
        except IntakeError as error:
            problems = [each.message for each in error.problems]
    if problems:
        messages.error(request, " ".join(["Nothing changed.", *problems]))
    else:
        is_kept = form.cleaned_data["answer"] == OwnerQuestion.Answer.KEEP
        messages.success(request, "Its owner stays as it is." if is_kept else "Its owner is recorded.")
    return redirect("drafts")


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
