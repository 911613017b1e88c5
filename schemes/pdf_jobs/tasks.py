from threading import Thread
from typing import Any

from celery import shared_task
from django.db import connection
from django.dispatch import receiver

from schemes.db.after_commit import wake
from schemes.models import PdfJob
from schemes.pdf_jobs import jobs
from schemes.rescoring.signals import drafts_stored


@shared_task
def read_pdfs() -> None:
    """Also run every minute, to pick up whatever a crash left.

    It only starts the work, which a thread then watches. So even a lone worker is free at once for scoring
    and mail, however long a scan takes.
    """
    jobs.queue_unread_drafts()
    if job := jobs.claim_next():
        if read_pdfs.app.conf.task_always_eager:
            _read_then_wake(job)
        else:
            Thread(target=_in_a_thread, args=[job], daemon=True).start()


@receiver(drafts_stored)
def _wake_reader(**kwargs: Any) -> None:
    wake(read_pdfs)


def _read_then_wake(job: PdfJob) -> None:
    jobs.read(job)
    wake(read_pdfs)


def _in_a_thread(job: PdfJob) -> None:
    try:
        _read_then_wake(job)
    finally:
        connection.close()
