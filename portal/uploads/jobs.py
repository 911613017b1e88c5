"""Previewing and storing uploads. The work is a row, so a crash delays it but does not lose it.

Progress goes to a file beside the uploads, because nothing in an open transaction can be seen from outside
it, and SQLite allows no second writer. The file's age also tells whether the worker is still alive.
"""

import json
import logging
from dataclasses import asdict, replace
from datetime import timedelta
from functools import partial
from pathlib import Path

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from portal.access.models import User
from portal.uploads import submissions
from portal.uploads.previews import Preview, keep_preview, kept_preview, preview
from schemes.intake.batch import IntakeError, Place, Problem
from schemes.intake.facts import FACTS
from schemes.models import ChangeSet, Upload
from schemes.models.uploads import UploadJob
from schemes.progress import Progress, watching
from schemes.selectors import latest_change_set

logger = logging.getLogger(__name__)

#: A worker that has said nothing for this long is taken to have died.
SILENCE = timedelta(minutes=1)
#: A file that kills its worker, as by using up the memory, must not do so for ever.
MOST_ATTEMPTS = 3
_FAILED = Problem(
    Place(""), "The portal could not finish working on this upload. Check it again, or split it into parts."
)


def add(upload: Upload, store_for: User | None, agreed_to: str) -> None:
    UploadJob.objects.get_or_create(upload=upload, defaults={"store_for": store_for, "agreed_to": agreed_to})


def job_for(upload_id: int) -> UploadJob | None:
    return UploadJob.objects.filter(pk=upload_id).first()


def unattended() -> list[UploadJob]:
    return [job for job in UploadJob.objects.order_by("pk") if not _is_attended(job)]


def run_next(only: Upload | None = None) -> bool:
    """Does a job that nobody else is doing, and says whether there was one."""
    for job in unattended():
        if (only is None or job.pk == only.pk) and _take(job):
            _run(job)
            return True
    return False


def progress_of(job: UploadJob) -> Progress:
    try:
        found = Progress(**json.loads(_file(job).read_text()))
    except FileNotFoundError:
        found = Progress()
    return found if found.stage and _is_attended(job) else Progress("Waiting its turn")


def rescoring_progress(change_set: ChangeSet) -> Progress:
    left = change_set.pending.count()
    total = max(change_set.changes.filter(table__in=FACTS).values("entity").distinct().count(), left)
    return Progress("Working out the scores and their history", total - left, total)


def _file(job: UploadJob) -> Path:
    return Path(settings.MEDIA_ROOT) / "progress" / f"{job.pk}.json"


def _note(path: Path, now: Progress) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(".new")
    draft.write_text(json.dumps(asdict(now)))
    draft.replace(path)


def _is_attended(job: UploadJob) -> bool:
    if job.started_at is None:
        return False
    try:
        heard = max(_file(job).stat().st_mtime, job.started_at.timestamp())
    except FileNotFoundError:
        heard = job.started_at.timestamp()
    return heard > (timezone.now() - SILENCE).timestamp()


def _take(job: UploadJob) -> bool:
    """Only one of two workers finds the count of attempts as it was."""
    untaken = UploadJob.objects.filter(pk=job.pk, attempts=job.attempts)
    return bool(untaken.update(attempts=job.attempts + 1, started_at=timezone.now()))


def _run(job: UploadJob) -> None:
    upload, as_of, path = job.upload, latest_change_set(), _file(job)
    found: Preview | None = Preview(problems=[_FAILED])
    try:
        if job.attempts < MOST_ATTEMPTS:
            with watching(partial(_note, path)):
                found = _work(job) if upload.is_waiting else None
    except IntakeError as error:
        found = Preview(problems=error.problems)
    except Exception:
        logger.exception("Upload %s could not be finished.", upload.pk)
    with transaction.atomic():
        if found:
            keep_preview(upload, found, as_of)
        job.delete()
    path.unlink(missing_ok=True)  # Last, since a job with no file is shown as waiting its turn.


def _work(job: UploadJob) -> Preview | None:
    """The new preview, or None if the upload was stored."""
    upload = job.upload
    batch = submissions.read(upload)
    if job.store_for is None:
        return preview(upload, batch)
    if job.agreed_to:
        found = kept_preview(upload)
        if found is None or found.is_stale or found.problems:
            found = preview(upload, batch)
        if found.fingerprint != job.agreed_to:
            return replace(found, has_changed=True)
    submissions.accept(upload, job.store_for, batch)
    return None
