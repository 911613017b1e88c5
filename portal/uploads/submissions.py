"""The life of an upload: read, kept, and then stored or rejected. Pages and the API share it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from django.core.files.storage import default_storage
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from portal.access.models import User
from portal.mail import outbox
from portal.uploads.pdfs import pdfs_of
from schemes import progress
from schemes.db.locks import lock_records_for_change
from schemes.intake.batch import Batch, IntakeError, Place, Problem
from schemes.intake.files import read_files
from schemes.intake.formats import check_size, is_large
from schemes.models import Original, Upload
from schemes.models.uploads import UploadJob, UploadPreview
from schemes.month_ends import uk_today
from schemes.store import Outcome, store
from schemes.store.originals import content_of, keep

#: How long a preview waits for its uploader to store it.
PREVIEW_LIFE = timedelta(days=7)


@dataclass(frozen=True, slots=True)
class Receipt:
    upload: Upload
    warnings: list[Problem]
    #: What was added, changed and unchanged. Empty while the upload awaits review.
    summary: list[str]
    #: How many PDFs are still to be read.
    pdfs: int
    #: The companies whose accounts have been read.
    references: list[str]


def uploads_for(user: User) -> QuerySet[Upload]:
    uploads = Upload.objects.select_related("uploader", "decided_by").prefetch_related("originals")
    return uploads if user.is_staff else uploads.filter(uploader=user)


def awaiting_review() -> QuerySet[Upload]:
    return Upload.objects.filter(status=Upload.Status.AWAITING_REVIEW)


def previews() -> QuerySet[Upload]:
    return Upload.objects.filter(status=Upload.Status.PREVIEW)


def hold(uploader: User, files: Sequence["UploadedFile[bytes]"], reference: str = "") -> Upload:
    """Keeps the files unread, for a preview. Raises IntakeError if one is too large."""
    contents = _contents(files)
    with transaction.atomic():
        upload = _create(uploader, contents, Upload.Status.PREVIEW, reference)
        for name, content in contents:
            keep(name, content, upload=upload)
    return upload


def submit(
    uploader: User, files: Sequence["UploadedFile[bytes]"], reference: str = "", *, takes_tables: bool = True
) -> Receipt:
    """Keeps the files, and stores them if staff sent them. Raises IntakeError, having kept nothing.

    Anyone else's are read without a look at the records, so the receipt cannot tell them what is stored.
    """
    contents = _contents(files)
    batch = read_files(contents, uk_today(), reference, leaves_pdfs=True)
    if not takes_tables:
        _refuse_tables(batch)
    references = [row.values["reference"] for row in (*batch.rows.get("accounts", ()), *batch.drafts)]
    with transaction.atomic():
        upload = _create(uploader, contents, Upload.Status.AWAITING_REVIEW, reference)
        names = ", ".join(name for name, _ in contents)
        summary = _store(upload, batch, uploader, names).summary() if uploader.is_staff else []
        for name, content in contents:  # Last, since a rollback cannot take back a file.
            keep(name, content, upload=upload)
    return Receipt(upload, batch.warnings, summary, len(batch.unread), list(dict.fromkeys(references)))


def read(upload: Upload) -> Batch:
    progress.begin("Reading the files")
    return read_files(
        ((each.name, content_of(each)) for each in upload.originals.all()),
        uk_today(),
        upload.reference,
        leaves_pdfs=True,
    )


def accept(upload: Upload, reviewer: User, batch: Batch | None = None) -> Outcome | None:
    """None if it has been decided already. If it cannot be stored, raises IntakeError and it waits on."""
    if not upload.is_waiting:
        return None
    batch = batch or read(upload)  # Before the transaction, since reading can be slow.
    with transaction.atomic():
        if not _claim(upload):
            return None
        was_reviewed = not upload.is_preview
        progress.begin("Storing the records", sum(map(len, batch.rows.values())))
        outcome = _store(upload, batch, reviewer, str(upload))
        if was_reviewed:
            _tell_uploader(upload, "Your upload has been accepted")
    return outcome


@transaction.atomic
def reject(upload: Upload, reviewer: User, reason: str) -> bool:
    """False if it has been decided already."""
    if not _claim(upload):
        return False
    upload.rejection_reason = reason
    _decide(upload, Upload.Status.REJECTED, reviewer)
    _tell_uploader(upload, "Your upload was not accepted")
    return True


@transaction.atomic
def discard(upload: Upload) -> bool:
    """Deletes a preview, with any file that nothing else uses. False if it has been stored already."""
    if not (upload.is_preview and _claim(upload)):
        return False
    paths = set(upload.originals.values_list("content", flat=True))
    Upload.objects.filter(pk=upload.pk).delete()
    for path in paths - set(Original.objects.filter(content__in=paths).values_list("content", flat=True)):
        default_storage.delete(path)
    return True


def discard_forgotten() -> None:
    forgotten = previews().filter(created_at__lt=timezone.now() - PREVIEW_LIFE)
    for upload in forgotten.exclude(pk__in=UploadJob.objects.values("pk")):
        discard(upload)


def _refuse_tables(batch: Batch) -> None:
    """For a page with no preview, since a table can change any record."""
    documents = {row.place.file for row in batch.unread}
    documents |= {row.place.file for row in batch.rows.get("entities", ()) if row.as_of}
    advice = "This is a spreadsheet. Upload it under Add data, which shows what it would change."
    if tables := [Problem(Place(name), advice) for name in batch.files if name not in documents]:
        raise IntakeError(tables)


def _contents(files: Sequence["UploadedFile[bytes]"]) -> list[tuple[str, bytes]]:
    for file in files:
        check_size(str(file.name), file.size or 0)
    return [(str(file.name), file.read()) for file in files]


def _create(
    uploader: User, contents: list[tuple[str, bytes]], status: Upload.Status, reference: str
) -> Upload:
    # Otherwise a discard could delete a file between our finding it on disk and recording that we use it.
    lock_records_for_change()
    large = is_large(content for _, content in contents)
    return Upload.objects.create(uploader=uploader, status=status, is_large=large, reference=reference)


def _claim(upload: Upload) -> bool:
    """Locks it, so that only the first of two reviewers decides."""
    lock_records_for_change()
    return Upload.objects.select_for_update().filter(pk=upload.pk, decided_at=None).first() is not None


def _store(upload: Upload, batch: Batch, reviewer: User, names: str) -> Outcome:
    sender = "" if upload.uploader == reviewer else f", sent by {upload.uploader}"
    outcome = store(batch, reason=f"Uploaded {names}{sender}", actor=reviewer)
    upload.change_set = outcome.change_set
    _decide(upload, Upload.Status.STORED, reviewer)
    return outcome


def _decide(upload: Upload, status: Upload.Status, reviewer: User) -> None:
    upload.status, upload.decided_by, upload.decided_at = status, reviewer, timezone.now()
    upload.save()
    UploadPreview.objects.filter(upload=upload).delete()


def _tell_uploader(upload: Upload, subject: str) -> None:
    outbox.queue(
        upload.uploader,
        subject,
        "uploads/upload_decided",
        {"upload": upload, "has_pdfs": pdfs_of(upload).exists()},
    )
