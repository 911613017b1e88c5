"""One PDF at a time is read. The work is a row, so a killed worker delays it but does not lose it."""

import hashlib
import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import date, timedelta
from threading import Event, Thread

from django.db import DatabaseError, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from schemes.db.locks import lock_records_for_change
from schemes.intake.batch import Batch, IntakeError, refusal
from schemes.intake.documents import add_pdf
from schemes.intake.filings import Filing
from schemes.intake.filings.identity import WEEK
from schemes.intake.pdfs.isolation import read_pdf_apart
from schemes.models import Draft, PdfJob
from schemes.month_ends import uk_today
from schemes.rescoring.signals import drafts_stored
from schemes.store import store
from schemes.store.originals import content_of
from scoring.wording import day

logger = logging.getLogger(__name__)

#: A worker that has said nothing for this long is taken to have died.
SILENCE = timedelta(seconds=45)
_HEARTBEAT_SECONDS = 3
#: A file that somehow kills its worker must not do so for ever.
MOST_ATTEMPTS = 3
_AMENDMENT = "They amend"


def queue_unread_drafts() -> None:
    """Those from Companies House, and those that an earlier release left waiting."""
    unread = Draft.objects.waiting().filter(original__name__iendswith=".pdf", pdf_jobs=None)
    unread = unread.exclude(values__has_key="origins").order_by("-period_end", "pk")
    if unread.exists():
        with transaction.atomic():
            lock_records_for_change()
            PdfJob.objects.bulk_create(
                PdfJob(draft=each, original_id=each.original_id or 0, reference=each.entity_id)
                for each in unread
            )


def claim_next() -> PdfJob | None:
    """Nothing while another is being read. Somebody may be waiting for an upload, so those come first."""
    waiting = PdfJob.objects.filter(status=PdfJob.Status.WAITING)
    if not waiting.exists():
        return None
    with transaction.atomic():
        lock_records_for_change()
        if waiting.filter(claimed_until__gt=timezone.now()).exists():
            return None
        job = waiting.order_by(
            F("change_set").asc(nulls_last=True), F("draft__period_end").desc(), "pk"
        ).first()
        if job:
            job.attempts, job.claimed_until = job.attempts + 1, timezone.now() + SILENCE
            job.save()
    return job


def read(job: PdfJob) -> None:
    try:
        if job.attempts > MOST_ATTEMPTS:
            raise refusal("", "The portal could not finish reading this PDF.")
        content = content_of(job.original)
        with _heartbeat(job) as pages:
            filing = read_pdf_apart(
                job.original.name, content, job.reference or None, lambda *now: pages.append(now)
            )
        _keep(job, _as_expected(filing, job), content)
    except IntakeError as error:
        _refuse(job, error.problems[0].message)
    except Exception:
        logger.exception("The PDF of job %s could not be read, and will be tried again.", job.pk)


def _still_ours(job: PdfJob) -> QuerySet[PdfJob]:
    return PdfJob.objects.filter(pk=job.pk, attempts=job.attempts, status=PdfJob.Status.WAITING)


@contextmanager
def _heartbeat(job: PdfJob) -> Iterator[list[tuple[int, int]]]:
    """Renews the claim, with the last count of pages that has been added to the list."""
    pages: list[tuple[int, int]] = []
    finished = Event()

    def beat() -> None:
        while not finished.wait(_HEARTBEAT_SECONDS):
            done, total = pages[-1] if pages else (0, None)
            with suppress(DatabaseError):  # A long load can hold SQLite's one lock.
                _still_ours(job).update(claimed_until=timezone.now() + SILENCE, pages_read=done, pages=total)
        connection.close()

    Thread(target=beat, daemon=True).start()
    try:
        yield pages
    finally:
        finished.set()


def _as_expected(filing: Filing, job: PdfJob) -> Filing:
    """It stays with the company and period that it was sent for, and any difference is a doubt."""
    doubts, reference, end = list(filing.doubts), job.reference or filing.reference, filing.period_end
    if filing.reference != reference:
        doubts.insert(0, f"It gives the company number {filing.reference}, so it may be another company's.")
    if job.draft:
        doubts += [each for each in job.draft.doubts if each.startswith(_AMENDMENT)]
        if abs(job.draft.period_end - end) > WEEK:
            message = f"Its figures are dated {day(end)}, which is not the date on the register."
            raise refusal("", message)
        end = job.draft.period_end
    return replace(filing, reference=reference, period_end=end, doubts=tuple(doubts))


@transaction.atomic
def _keep(job: PdfJob, filing: Filing, content: bytes) -> None:
    lock_records_for_change()
    if not _still_ours(job).update(status=PdfJob.Status.READ, claimed_until=timezone.now()):
        return
    batch, filed_on = Batch(files={filing.file: content}), job.draft and job.draft.values.get("filed_on")
    add_pdf(batch, filing, uk_today(), date.fromisoformat(filed_on) if isinstance(filed_on, str) else None)
    store(batch, reason=f"Read {job.original.name}")
    same = Draft.objects.filter(entity=filing.reference, period_end=filing.period_end)
    draft = same.get(digest=hashlib.sha256(content).hexdigest())
    PdfJob.objects.filter(pk=job.pk).update(draft=draft)


@transaction.atomic
def _refuse(job: PdfJob, problem: str) -> None:
    if not _still_ours(job).update(
        status=PdfJob.Status.REFUSED, problem=problem, claimed_until=timezone.now()
    ):
        return
    if job.draft:
        doubts = [*job.draft.doubts, f"{problem} Type the accounts in."]
        Draft.objects.filter(pk=job.draft.pk).update(doubts=list(dict.fromkeys(doubts)))
    drafts_stored.send(sender=PdfJob, drafts=[job.draft.pk] if job.draft else [])
