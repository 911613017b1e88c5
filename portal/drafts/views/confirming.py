"""Confirming a draft, completing it, or setting it aside."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from portal.access.visibility import SignedInRequest, staff_only
from portal.corrections.forms import ReasonForm
from portal.drafts.models import Rank, Triage
from portal.drafts.outlook import outlook_of
from portal.drafts.ready import CONFIRMED, close
from portal.drafts.sheet import sheet_of
from portal.type_accounts.entry import Entry, Preview
from portal.type_accounts.views import preview_or_save, save_for_staff
from portal.ui.cautions import cautions_for
from portal.ui.downloads import cutting_picture
from portal.ui.returning import way_back
from schemes.db.locks import lock_records_for_change
from schemes.models import Draft, PdfJob, Score
from scoring.rules.levy_years import band_of


@staff_only
def complete(request: SignedInRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(Draft.objects.select_related("entity", "original"), pk=pk)
    waiting = Draft.objects.waiting().filter(pk=pk)
    if not waiting.exists():
        return _too_late(request, draft)
    entry, is_pdf = Entry(draft.entity, draft=draft), draft.is_read_from_pdf
    form = entry.form(request.POST.copy() or None, request.FILES or None)
    if is_pdf and not draft.doubts and not form.is_bound:
        form = entry.form(form.untouched(), None)  # Previewed already, so that one click confirms it.

    @transaction.atomic
    def save() -> HttpResponse:
        lock_records_for_change()
        if not waiting.exists():
            return _too_late(request, draft)
        reason = CONFIRMED if is_pdf else "Completed accounts"
        response = save_for_staff(request, entry, form, reason)
        close(draft, request.user, reason)
        return response

    context: dict[str, Any] = {
        "draft": draft,
        "urgency": Triage.objects.filter(draft=draft, rank=Rank.URGENT).first(),
        "job": draft.pdf_jobs.filter(status=PdfJob.Status.WAITING).first(),
    }
    if not is_pdf:
        context |= {"title": "Complete the accounts", "button": "Save the accounts"}
        return preview_or_save(request, entry, form, save, context)
    context |= {"title": "Confirm the accounts", "button": "Confirm the accounts"}

    def show(shown: dict[str, Any]) -> HttpResponse:
        shown |= {"sheet": sheet_of(draft, form), "scores": _scores(request, draft, shown["preview"])}
        return render(request, "drafts/draft.html", shown)

    return preview_or_save(request, entry, form, save, context, show)


@staff_only
def dismiss(request: SignedInRequest, pk: int) -> HttpResponse:
    draft = get_object_or_404(Draft.objects.waiting(), pk=pk)
    form = ReasonForm(request.POST or None)
    if form.is_valid():
        draft.dismissed_by, draft.dismissal_reason = request.user, form.cleaned_data["reason"]
        draft.save(update_fields=["dismissed_by", "dismissal_reason"])
        messages.success(request, "Those accounts are set aside.")
        return redirect(way_back(request) or "drafts")
    context = {"title": "Set these accounts aside", "record": draft, "button": "Set aside", "form": form}
    explanation = "No score will use them, and they will not be raised again."
    return render(
        request,
        "forms/page.html",
        context | {"explanation": explanation, "back": way_back(request) or reverse("drafts")},
    )


@staff_only
def cutting(request: SignedInRequest, pk: int, digest: str) -> FileResponse:
    values = get_object_or_404(Draft, pk=pk).values
    years = (values, values.get("comparatives") or {})
    return cutting_picture(digest, [spot for year in years for spot in year.get("spots", {}).values()])


def _scores(request: SignedInRequest, draft: Draft, preview: Preview | None) -> list[dict[str, Any]]:
    """Today's, and the provisional one."""
    held = Score.objects.current().filter(entity=draft.entity_id).select_related("working").first()
    outlook = None if preview else outlook_of(draft)
    provisional = preview.after if preview else outlook.provisional if outlook else None
    return [
        {"score": each, "band": band_of(each.probability), "cautions": cautions_for(request.user, each)}
        if each
        else {}
        for each in (held.result if held else None, provisional)
    ]


def _too_late(request: SignedInRequest, draft: Draft) -> HttpResponse:
    messages.info(request, "Those accounts have been dealt with already, so nothing was saved.")
    return redirect("entity_records", draft.entity_id)
