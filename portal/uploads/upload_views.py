"""Uploading tables and filings."""

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from portal.access.visibility import SignedInRequest, staff_only
from portal.ui.forms import FilesField
from portal.ui.paging import page_of
from portal.ui.returning import onward
from portal.ui.standings import standings
from portal.uploads import submissions
from portal.uploads.pdfs import pdfs_of
from portal.uploads.previews import kept_preview
from portal.uploads.review_views import start
from schemes.intake.batch import IntakeError, Problem
from schemes.intake.formats import is_pdf
from schemes.intake.tables import TABLES
from schemes.models import ChangeSet, Entity, PdfJob


class UploadForm(forms.Form):
    file = FilesField(
        label="Files",
        allow_empty_file=True,
        help_text="Accounts (PDF, iXBRL, XBRL or a report package), CSV or XLSX tables, or a ZIP of them.",
        error_messages={"required": "Choose at least one file."},
    )
    reference = forms.CharField(
        label="Company number or reference",
        help_text="Needed only for accounts that do not give their own number.",
        required=False,
        max_length=64,
    )


@staff_only
def upload(request: SignedInRequest) -> HttpResponse:
    form = (
        UploadForm(request.POST, request.FILES)
        if request.method == "POST"
        else UploadForm(initial=request.GET.dict())
    )
    problems: list[Problem] = []
    if form.is_valid():
        files, reference = form.cleaned_data["file"], form.cleaned_data["reference"]
        try:
            if all(map(_is_pdf, files)):  # Each becomes a draft, so there is nothing to preview.
                sent = submissions.submit(request.user, files, reference).upload
                return redirect(onward(request, reverse("upload_pdfs", args=[sent.pk])))
            held = submissions.hold(request.user, files, reference)
        except IntakeError as error:
            problems = error.problems
        else:
            start(held)
            found = kept_preview(held)
            if not (found and found.problems):
                return redirect("review", held.pk)
            problems = found.problems
            submissions.discard(held)
    context = {
        "form": form,
        "problems": problems,
        "recent": ChangeSet.objects.select_related("actor").order_by("-pk")[:10],
        "waiting": submissions.awaiting_review().count(),
        "previews": submissions.previews().filter(uploader=request.user).prefetch_related("originals"),
        "tables": {name: name.replace("_", " ") for name in TABLES},
    }
    return render(request, "uploads/upload.html", context)


@staff_only
def change_set(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(ChangeSet, pk=pk)
    touched = Entity.objects.filter(pk__in=found.changes.values("entity")).order_by("pk")
    page = page_of(request, touched.values_list("pk", flat=True))
    context = {
        "change_set": found,
        "page": page,
        "standings": standings(Entity.objects.filter(pk__in=list(page))),
        "is_being_rescored": found.pending.exists(),
        "pdf_count": found.pdf_jobs.count(),
    }
    return render(request, "uploads/change_set.html", context)


@staff_only
def pdfs(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(submissions.uploads_for(request.user), pk=pk)
    jobs = pdfs_of(found)
    page = page_of(request, jobs)
    if len(page) == page.paginator.count == 1:
        return redirect(onward(request, reverse("pdf", args=[page[0].pk])))
    left = jobs.filter(status=PdfJob.Status.WAITING).count()
    context = {"upload": found, "page": page, "left": left}
    return render(request, "uploads/pdfs.html", context)


def _is_pdf(file: "UploadedFile[bytes]") -> bool:
    start = file.read(1024)
    file.seek(0)
    return is_pdf(start)
