"""A PDF that is being read, or that was refused."""

from django.contrib import messages
from django.db import transaction
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from portal.access.visibility import SignedInRequest, staff_only
from portal.drafts.forms import WhoseForm
from portal.type_accounts.entry import Entry
from portal.type_accounts.views import preview_or_save, save_for_staff
from portal.ui.downloads import original_to_read
from portal.ui.returning import onward, way_back
from schemes.db.locks import lock_records_for_change
from schemes.intake.batch import IntakeError
from schemes.intake.files import read_files
from schemes.models import Entity, Original, PdfJob
from schemes.month_ends import uk_today
from schemes.store import store
from schemes.store.originals import content_of


@staff_only
def pdf(request: SignedInRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(PdfJob.objects.select_related("original"), pk=pk)
    if job.status == PdfJob.Status.WAITING:
        request.session.modified = False  # Saving it would wait for any worker that is writing.
        return render(request, "drafts/reading.html", {"job": job})
    if job.draft_id:
        return redirect(onward(request, reverse("complete_draft", args=[job.draft_id])))
    if job.status != PdfJob.Status.REFUSED:
        return _too_late(request)
    choice = request.POST.get("choice")
    form = WhoseForm(
        request.POST if choice in ("type", "read") else None, initial={"reference": job.reference}
    )
    if choice == "set_aside" and _close(job):
        messages.success(request, "That PDF is set aside.")
        return redirect(way_back(request) or "drafts")
    if form.is_valid():
        entity = form.company(request.user)
        if choice == "type":
            return redirect(onward(request, reverse("type_from_pdf", args=[pk, entity.pk])))
        try:
            return _read_again(request, job, entity)
        except IntakeError:
            form.add_error(None, "The portal's copy cannot be opened. Upload it again.")
    return render(request, "drafts/refused.html", {"job": job, "form": form})


@staff_only
def type_from(request: SignedInRequest, pk: int, reference: str) -> HttpResponse:
    job = get_object_or_404(PdfJob, pk=pk, draft=None)
    if job.status != PdfJob.Status.REFUSED:
        return _too_late(request)
    entry = Entry(get_object_or_404(Entity, pk=reference), attached=job.original)
    form = entry.form(request.POST.copy() or None, request.FILES or None)

    @transaction.atomic
    def save() -> HttpResponse:
        if not _close(job):
            return _too_late(request)
        Original.objects.filter(pk=job.original_id).update(entities=[reference])
        return save_for_staff(request, entry, form, "Typed in accounts")

    context = {"title": "Type in accounts", "button": "Save the accounts"}
    return preview_or_save(request, entry, form, save, context)


@staff_only
def original(request: SignedInRequest, pk: int) -> FileResponse:
    return original_to_read(get_object_or_404(Original, pk=pk))


@transaction.atomic
def _read_again(request: SignedInRequest, job: PdfJob, entity: Entity) -> HttpResponse:
    if not _close(job):
        return _too_late(request)
    name = job.original.name
    batch = read_files([(name, content_of(job.original))], uk_today(), entity.pk, leaves_pdfs=True)
    outcome = store(batch, reason=f"Sent {name} to be read again, for {entity}", actor=request.user)
    again = outcome.change_set.pdf_jobs.first() if outcome.change_set else None
    return redirect(onward(request, reverse("pdf", args=[again.pk])) if again else "drafts")


@transaction.atomic
def _close(job: PdfJob) -> bool:
    """False if somebody else has."""
    lock_records_for_change()
    refused = PdfJob.objects.filter(pk=job.pk, status=PdfJob.Status.REFUSED)
    return bool(refused.update(status=PdfJob.Status.DEALT_WITH))


def _too_late(request: SignedInRequest) -> HttpResponse:
    messages.info(request, "That PDF has been dealt with already.")
    return redirect("drafts")
