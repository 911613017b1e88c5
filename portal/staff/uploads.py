"""Uploading tables and filings."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from portal.access.visibility import SignedInRequest, staff_only
from portal.pages.paging import page_of
from portal.pages.standings import standings
from portal.staff.submissions import awaiting_review, submit
from schemes.intake.batch import IntakeError, Problem
from schemes.models import ChangeSet, Entity


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        return [forms.FileField.clean(self, each, initial) for each in data or [None]]


class UploadForm(forms.Form):
    file = FilesField(
        label="Files",
        allow_empty_file=True,
        help_text="Companies House filings (iXBRL or XBRL), spreadsheets (CSV or XLSX), or a ZIP of them.",
        error_messages={"required": "Choose at least one file."},
    )


@staff_only
def upload(request: SignedInRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    problems: list[Problem] = []
    if form.is_valid():
        try:
            receipt = submit(request.user, form.cleaned_data["file"])
        except IntakeError as error:
            problems = error.problems
        else:
            for warning in receipt.warnings:
                messages.warning(request, str(warning))
            if receipt.upload.change_set is None:
                messages.info(request, "Everything in that upload was already stored, so nothing changed.")
                return redirect("upload")
            messages.success(request, f"Stored. {'. '.join(receipt.summary)}.")
            return redirect("change_set", receipt.upload.change_set.pk)
    recent = ChangeSet.objects.select_related("actor").order_by("-pk")[:10]
    context = {"form": form, "problems": problems, "recent": recent, "waiting": awaiting_review().count()}
    return render(request, "staff/upload.html", context)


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
    }
    return render(request, "staff/change_set.html", context)
