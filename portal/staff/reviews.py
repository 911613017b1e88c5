"""The queue of uploads that wait for staff, and the record of those that are decided."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import F
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from portal.access.visibility import SignedInRequest, staff_only
from portal.pages.paging import page_of
from portal.staff import submissions
from portal.staff.differences import describe
from portal.staff.previews import preview
from schemes.intake.batch import IntakeError
from schemes.models import Original, Upload

MOST_SUBJECTS_SHOWN = 50


class RejectionForm(forms.Form):
    reason = forms.CharField(
        label="Reason for rejecting it",
        max_length=2000,
        widget=forms.Textarea({"rows": 3}),
        help_text="This is emailed to the sender.",
        error_messages={"required": "Say why, so that the sender can put it right."},
    )


@staff_only
def queue(request: SignedInRequest) -> HttpResponse:
    """Those that wait come first, and the oldest of them first."""
    uploads = submissions.uploads_for(request.user)
    ordered = uploads.order_by(F("decided_at").desc(nulls_first=True), "pk")
    context = {"page": page_of(request, ordered), "waiting": submissions.awaiting_review().count()}
    return render(request, "staff/reviews.html", context)


@staff_only
def review(request: SignedInRequest, pk: int) -> HttpResponse:
    upload = get_object_or_404(submissions.uploads_for(request.user), pk=pk)
    decision = request.POST.get("decision")
    form = RejectionForm(request.POST if decision == "reject" else None)
    context: dict[str, Any] = {"upload": upload, "form": form}
    try:
        if decision == "accept":
            return _decided(request, upload, submissions.accept(upload, request.user) is not None)
        if form.is_valid():
            reason = form.cleaned_data["reason"]
            return _decided(request, upload, submissions.reject(upload, request.user, reason))
        if upload.is_waiting:
            context |= _preview(request, upload)
    except IntakeError as error:
        context["problems"] = error.problems
    return render(request, "staff/review.html", context)


@staff_only
@never_cache
def original(request: SignedInRequest, pk: int) -> FileResponse:
    found = get_object_or_404(Original, pk=pk)
    try:
        content = found.content.open("rb")
    except FileNotFoundError:
        raise Http404 from None
    # A filing is a web page, which must never run as one of the portal's own.
    return FileResponse(
        content, as_attachment=True, filename=found.name, content_type="application/octet-stream"
    )


def _preview(request: SignedInRequest, upload: Upload) -> dict[str, Any]:
    found = preview(upload)
    page = page_of(request, found.changes)
    return {
        "preview": found,
        "subjects": found.subjects[: max(MOST_SUBJECTS_SHOWN, len(found.hidden))],
        "page": page,
        "changes": [describe(change) for change in page],
    }


def _decided(request: SignedInRequest, upload: Upload, is_first: bool) -> HttpResponse:
    if is_first:
        messages.success(request, f"{upload.get_status_display()}. {upload.uploader} will be told by email.")
    else:
        messages.info(request, "This upload had already been decided, so nothing changed.")
    return redirect("review", upload.pk)
