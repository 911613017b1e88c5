"""The life of an upload: read, kept, and then stored or rejected. Pages and the API share it."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from portal.access.models import User
from portal.mail import outbox
from schemes.intake.batch import Batch, Problem, refusal
from schemes.intake.files import read_files
from schemes.intake.formats import check_size
from schemes.models import Original, Upload
from schemes.month_ends import uk_today
from schemes.store import Outcome, store
from schemes.store.originals import keep


@dataclass(frozen=True, slots=True)
class Receipt:
    upload: Upload
    warnings: list[Problem]
    #: What was added, changed and unchanged. Empty while the upload awaits review.
    summary: list[str]


def uploads_for(user: User) -> QuerySet[Upload]:
    uploads = Upload.objects.select_related("uploader", "decided_by").prefetch_related("originals")
    return uploads if user.is_staff else uploads.filter(uploader=user)


def awaiting_review() -> QuerySet[Upload]:
    return Upload.objects.filter(status=Upload.Status.AWAITING_REVIEW)


def submit(uploader: User, files: Sequence["UploadedFile[bytes]"]) -> Receipt:
    """Keeps the files, and stores them if staff sent them. Raises IntakeError, having kept nothing.

    Anyone else's are read without a look at the records, so the receipt cannot tell them what is stored.
    """
    for file in files:
        check_size(str(file.name), file.size or 0)
    contents = [(str(file.name), file.read()) for file in files]
    batch = read_files(contents, uk_today())
    with transaction.atomic():
        upload = Upload.objects.create(uploader=uploader)
        names = ", ".join(name for name, _ in contents)
        summary = _store(upload, batch, uploader, names).summary() if uploader.is_staff else []
        for name, content in contents:  # Last, since a rollback cannot take back a file.
            keep(name, content, upload=upload)
    return Receipt(upload, batch.warnings, summary)


def read(upload: Upload) -> Batch:
    return read_files(((each.name, _content(each)) for each in upload.originals.all()), uk_today())


def accept(upload: Upload, reviewer: User) -> Outcome | None:
    """None if it has been decided already. If it cannot be stored, raises IntakeError and it waits on."""
    if not upload.is_waiting:
        return None
    batch = read(upload)  # Before the transaction, since reading can be slow.
    with transaction.atomic():
        if not _claim(upload):
            return None
        outcome = _store(upload, batch, reviewer, str(upload))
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


def _content(original: Original) -> bytes:
    try:
        with original.content.open("rb") as file:
            return bytes(file.read())
    except FileNotFoundError:
        raise refusal(original.name, "The portal's copy of this file is missing from its folder.") from None


def _claim(upload: Upload) -> bool:
    """Locks it, so that only the first of two reviewers decides."""
    return awaiting_review().select_for_update().filter(pk=upload.pk).first() is not None


def _store(upload: Upload, batch: Batch, reviewer: User, names: str) -> Outcome:
    sender = "" if upload.uploader == reviewer else f", sent by {upload.uploader}"
    outcome = store(batch, reason=f"Uploaded {names}{sender}", actor=reviewer)
    upload.change_set = outcome.change_set
    _decide(upload, Upload.Status.STORED, reviewer)
    return outcome


def _decide(upload: Upload, status: Upload.Status, reviewer: User) -> None:
    upload.status, upload.decided_by, upload.decided_at = status, reviewer, timezone.now()
    upload.save()


def _tell_uploader(upload: Upload, subject: str) -> None:
    outbox.queue(upload.uploader, subject, "staff/upload_decided", {"upload": upload})
