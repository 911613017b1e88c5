from copy import copy
from functools import partial

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header

from portal.access.visibility import SignedInRequest, staff_only
from portal.audit import export, log
from portal.audit.change_meanings import heading, told
from portal.audit.forms import LogFilter
from portal.corrections.confirmation import ConfirmingForm
from portal.corrections.forms import ReasonForm
from portal.ui.downloads import xlsx_download
from portal.ui.paging import page_of
from schemes.models import ChangeSet
from schemes.store import revert

#: A workbook is built whole while the browser waits. CSV is sent as it is read, and has no limit.
MOST_WORKBOOK_ROWS = 20_000


class RevertForm(ConfirmingForm, ReasonForm):
    confirm_label, always_asks = "Confirm and revert", True


@staff_only
def audit_log(request: SignedInRequest) -> HttpResponse:
    form = LogFilter(request.GET)
    if not form.is_valid():
        return render(request, "audit/log.html", {"form": form})
    page = page_of(request, log.newest_first(form.change_sets(), "created_at", form.access_changes()))
    entries = log.entries(page, log.data_entries(log.data_ids(page), form.records()))
    return render(request, "audit/log.html", {"form": form, "page": page, "entries": entries})


@staff_only
def download(request: SignedInRequest, as_workbook: bool) -> HttpResponseBase:
    form = LogFilter(request.GET)
    back = redirect(reverse("audit", query=request.GET))
    if not form.is_valid():
        return back
    changes, access = form.changes(), form.access_changes()
    sheet = export.sheet(changes, access)
    if not as_workbook:
        headers = {
            "Content-Disposition": content_disposition_header(True, "audit-log.csv"),
            "Cache-Control": "private, no-store",
        }
        return StreamingHttpResponse(export.csv_parts(sheet), "text/csv; charset=utf-8", headers=headers)
    if (count := changes.count() + access.count()) > MOST_WORKBOOK_ROWS:
        messages.warning(
            request,
            f"That is {count:,} rows, and the most for an Excel download is {MOST_WORKBOOK_ROWS:,}. "
            "Download it as CSV, or narrow it with the filters.",
        )
        return back
    return xlsx_download(sheet, name="audit-log")


@staff_only
def change_set(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(log.with_context(ChangeSet.objects.all()), pk=pk)
    form = RevertForm(request.POST if request.method == "POST" else None)
    form.fields["reason"].label = "Reason for reverting"
    form.fields["reason"].help_text = "People who may see the company or scheme can read this."
    if form.is_valid() and (undoing := _revert(found, form, request)):
        messages.success(
            request, "The correction is reverted. Any scores that it moved are being worked out again."
        )
        return redirect("audit_change_set", undoing.pk)
    narrowed = LogFilter(request.GET)
    changes = narrowed.records().filter(change_set=found) if narrowed.is_valid() else found.changes.all()
    page = page_of(request, log.with_subjects(changes).order_by("pk"))
    context = {
        "change_set": found,
        "form": form,
        "page": page,
        "heading": heading(found, page),
        "changes": told(page),
        "total": found.changes.count(),
    }
    return render(request, "audit/change_set.html", context)


def _revert(correction: ChangeSet, form: RevertForm, request: SignedInRequest) -> ChangeSet | None:
    # On a copy, which the trial leaves marked as reverted.
    change = partial(revert, copy(correction), reason=form.cleaned_data["reason"], actor=request.user)
    if (outcome := form.once_confirmed(change, request.user)) is None:
        if form.errors:
            form.add_error(None, "Nothing was reverted.")
        return None
    if outcome.change_set is None:
        form.add_error(
            None,
            "There is nothing to revert. The records are already as they were, "
            "and a company or scheme stays once it has been added.",
        )
    return outcome.change_set
