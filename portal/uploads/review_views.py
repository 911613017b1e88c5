"""An upload's preview, progress and decision, and the queue of those that wait for staff."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import F
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from portal.access.models import User
from portal.access.visibility import SignedInRequest, staff_only
from portal.mail import outbox
from portal.ui.downloads import original_download
from portal.ui.paging import page_of
from portal.uploads import jobs, submissions
from portal.uploads.previews import Preview, kept_preview
from portal.uploads.tasks import work_on_uploads
from schemes.db.after_commit import wake
from schemes.models import ChangeSet, Original, Upload

#: How much of each list the preview shows before it offers the rest.
_FIRST_FEW = {"scores": 20, "levies": 20, "doubtful": 10, "changes": 10}


class RejectionForm(forms.Form):
    reason = forms.CharField(
        label="Reason for rejecting it",
        max_length=2000,
        widget=forms.Textarea({"rows": 3}),
        help_text="The sender will see this.",
        error_messages={"required": "Say why, so that the sender can put it right."},
    )


def start(upload: Upload, store_for: User | None = None, agreed_to: str = "") -> None:
    """Previews or stores a small upload now, and leaves a large one to a worker."""
    jobs.add(upload, store_for, agreed_to)
    if upload.is_large:
        wake(work_on_uploads)
    else:
        jobs.run_next(only=upload)


@staff_only
def queue(request: SignedInRequest) -> HttpResponse:
    """Those that wait come first, and the oldest of them first."""
    uploads = submissions.uploads_for(request.user).exclude(status=Upload.Status.PREVIEW)
    ordered = uploads.order_by(F("decided_at").desc(nulls_first=True), "pk")
    context = {"page": page_of(request, ordered), "waiting": submissions.awaiting_review().count()}
    return render(request, "uploads/reviews.html", context)


@staff_only
def review(request: SignedInRequest, pk: int) -> HttpResponse:
    upload = get_object_or_404(submissions.uploads_for(request.user), pk=pk)
    if upload.is_waiting and jobs.job_for(pk):
        return _to_progress(request, upload)
    decision = request.POST.get("decision")
    form = RejectionForm(request.POST if decision == "reject" else None)
    if decision and not upload.is_waiting:
        return _too_late(request, upload)
    if decision == "accept":
        return _accept(request, upload)
    if decision == "discard" and submissions.discard(upload):
        messages.info(request, "The upload was discarded. Nothing was stored.")
        return redirect("upload")
    if form.is_valid():
        if not submissions.reject(upload, request.user, form.cleaned_data["reason"]):
            return _too_late(request, upload)
        messages.success(request, f"Rejected. {_who_hears(upload)}")
        return redirect("review", pk)
    context: dict[str, Any] = {"upload": upload, "form": form, "kept_days": submissions.PREVIEW_LIFE.days}
    if upload.is_waiting:
        found = kept_preview(upload)
        # A large one is checked again only on request, or a busy portal would never get to show it.
        if found is None or decision == "check" or (found.is_stale and not upload.is_large):
            start(upload)
            if upload.is_large or (found := kept_preview(upload)) is None:
                return _to_progress(request, upload)
        context |= _shown(request, found)
    return render(request, "uploads/review.html", context)


@staff_only
@never_cache
def progress(request: SignedInRequest, pk: int) -> HttpResponse:
    # The job comes first: if it has gone, the upload that is then read shows how it ended.
    job = jobs.job_for(pk)
    upload = get_object_or_404(submissions.uploads_for(request.user), pk=pk)
    if job and upload.is_waiting:
        now = jobs.progress_of(job)
    elif upload.change_set and upload.change_set.pending.exists():
        now = jobs.rescoring_progress(upload.change_set)
    elif upload.change_set:
        return _to_result(upload, upload.change_set)
    else:
        return redirect("review", pk)
    _write_nothing(request)
    context = {"upload": upload, "job": job, "progress": now}
    return render(request, "uploads/progress.html", context)


@staff_only
def original(request: SignedInRequest, pk: int) -> FileResponse:
    return original_download(get_object_or_404(Original, pk=pk))


def _accept(request: SignedInRequest, upload: Upload) -> HttpResponse:
    start(upload, request.user, request.POST.get("agreed_to", "")[:64])
    if upload.is_large:
        return _to_progress(request, upload)
    was_preview = upload.is_preview
    upload.refresh_from_db()
    if upload.status != Upload.Status.STORED:
        return redirect("review", upload.pk)
    messages.success(request, "Stored." if was_preview else f"Stored. {_who_hears(upload)}")
    if upload.change_set and (was_preview or upload.change_set.pdf_jobs.exists()):
        return _to_result(upload, upload.change_set)
    return redirect("review", upload.pk)


def _to_result(upload: Upload, change_set: ChangeSet) -> HttpResponse:
    if change_set.pdf_jobs.exists():
        return redirect("upload_pdfs", upload.pk)
    return redirect("change_set", change_set.pk)


def _shown(request: SignedInRequest, found: Preview) -> dict[str, Any]:
    if found.problems:
        return {"problems": found.problems}
    if (whole := request.GET.get("all", "")) in _FIRST_FEW:
        page = page_of(request, getattr(found, whole))
        return {"preview": found, "whole": whole, "page": page, whole: page}
    return {"preview": found} | {name: getattr(found, name)[:count] for name, count in _FIRST_FEW.items()}


def _to_progress(request: SignedInRequest, upload: Upload) -> HttpResponse:
    _write_nothing(request)
    return redirect("upload_progress", upload.pk)


def _write_nothing(request: SignedInRequest) -> None:
    """Saving the session's time of last use would wait for the worker, as SQLite has only one writer."""
    request.session.modified = False


def _who_hears(upload: Upload) -> str:
    if outbox.reaches(upload.uploader):
        return f"{upload.uploader} will be told by email."
    return f"We cannot email {upload.uploader}, so tell them yourself."


def _too_late(request: SignedInRequest, upload: Upload) -> HttpResponse:
    messages.info(request, "This upload had already been decided, so nothing changed.")
    return redirect("review", upload.pk)
