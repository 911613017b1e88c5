"""Following and deciding cases."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.db.models import Case as Switch
from django.db.models import F, Q, When
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from portal.access.visibility import SignedInRequest, entities_for, schemes_for
from portal.cases import evidence_pack, proposals, workflow
from portal.cases.forms import DecisionForm, NoteForm
from portal.cases.models import UNDECIDED, Case, Kind, Note, Status
from portal.cases.visibility import cases_for
from portal.corrections.previews import foresee
from portal.ui.downloads import original_download, xlsx_download
from portal.ui.paging import page_of
from schemes.intake.batch import IntakeError
from schemes.month_ends import uk_today
from scoring import RulesError

_CLOSINGS = {"reject": Status.REJECTED, "answer": Status.ANSWERED}


def case_list(request: SignedInRequest) -> HttpResponse:
    """Open cases first, by due date. For staff this is the queue."""
    visible = cases_for(request.user)
    cases = visible.select_related("scheme", "entity", "appeal").annotate(
        is_decided=~Q(status__in=UNDECIDED), target=Switch(When(status__in=UNDECIDED, then="due_on"))
    )
    if search := request.GET.get("q", "").strip():
        digits = search.upper().removeprefix("INC-")
        by_number = Q(pk=int(digits)) if digits.isdecimal() and len(digits) < 10 else Q()
        cases = cases.filter(
            by_number
            | Q(title__icontains=search)
            | Q(entity__name__icontains=search)
            | Q(scheme__name__icontains=search)
        )
    context = {
        "page": page_of(request, cases.order_by("is_decided", F("target").asc(nulls_last=True), "-pk")),
        "search": search,
        "overdue": visible.filter(status__in=UNDECIDED, due_on__lt=uk_today()).count(),
        "schemes": [] if request.user.is_staff else schemes_for(request.user).order_by("name")[:10],
    }
    return render(request, "cases/list.html", context)


def case(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(cases_for(request.user), pk=pk)
    action = request.POST.get("action")
    is_decision = action == "accept" or action in _CLOSINGS
    if is_decision and not request.user.is_staff:
        raise Http404
    note = NoteForm(request.POST, request.FILES) if action in ("reply", "escalate") else NoteForm()
    decision = DecisionForm(request.POST if is_decision else None, initial={"revision": found.revision})
    try:
        if action == "withdraw" or note.is_valid() or decision.is_valid():
            _act(request, found, str(action), note, decision)
            return redirect(found)
    except (workflow.CaseError, IntakeError) as error:
        causes = [each.message for each in error.problems] if isinstance(error, IntakeError) else [str(error)]
        messages.error(request, " ".join(causes))
        found.refresh_from_db()
        decision = DecisionForm(initial={"revision": found.revision, "reason": request.POST.get("reason")})
    needs_two = workflow.needs_two_approvals(found)
    context: dict[str, Any] = {
        "case": found,
        "notes": found.notes.select_related("author").prefetch_related("attachments"),
        "proposal": proposals.described(found, request.user),
        "note_form": note,
        "decision_form": decision,
        "is_first_approval": needs_two and found.first_approver is None,
        "awaits_another": needs_two and found.first_approver == request.user,
    }
    if request.user.is_staff and found.is_open and found.proposal:
        try:
            context["effects"] = foresee(partial(proposals.make, found.edits, reason="Preview"), request.user)
        except IntakeError as error:
            context["obstacles"] = [each.message for each in error.problems]
    return render(request, "cases/case.html", context)


def attachment(request: SignedInRequest, pk: int, file: int) -> FileResponse:
    note = get_object_or_404(Note, case__in=cases_for(request.user), case=pk, attachments=file)
    return original_download(note.attachments.get(pk=file))


def pack(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(cases_for(request.user), pk=pk, kind=Kind.APPEAL)
    entity = get_object_or_404(entities_for(request.user), pk=found.entity_id)
    try:
        sheets = evidence_pack.sheets(found, entity, request.user)
    except RulesError:
        messages.error(request, "The pack cannot be made, since the rules of its levy year cannot be read.")
        return redirect(found)
    return xlsx_download(*sheets, name=f"{found.number}-evidence")


def _act(request: SignedInRequest, case: Case, action: str, note: NoteForm, decision: DecisionForm) -> None:
    user = request.user
    if action == "withdraw":
        workflow.close(case, user, Status.WITHDRAWN, "", None)
    elif note.is_bound:
        if action == "escalate" and not hasattr(case, "appeal"):
            raise Http404
        step = workflow.escalate if action == "escalate" else workflow.reply
        step(case, user, note.cleaned_data["text"], workflow.kept(note.cleaned_data["evidence"]))
    elif action == "accept":
        workflow.accept(case, user, decision.cleaned_data["reason"], decision.cleaned_data["revision"])
    else:
        typed = decision.cleaned_data
        workflow.close(case, user, _CLOSINGS[action], typed["reason"], typed["revision"])
    done = {"reply": "Your reply is sent.", "escalate": "The appeal's next stage is recorded."}
    messages.success(request, done.get(action, f"The case is now {case.get_status_display().lower()}."))
