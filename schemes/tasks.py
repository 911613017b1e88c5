from celery import shared_task

from schemes.db.after_commit import wake
from schemes.models import PendingRescore
from schemes.rescoring import schedule, worker
from schemes.rescoring.schedule import open_day

MOST_WORKERS = 16


def wake_workers(pending: int) -> None:
    wake(rescore_pending, times=min(pending // worker.CHUNK + 1, MOST_WORKERS))


@shared_task
def rescore_pending() -> None:
    # One chunk at a time, so that other tasks get their turn during a long run.
    if worker.rescore_next() >= worker.CHUNK:
        wake(rescore_pending)


@shared_task
def keep_scores_current() -> None:
    """Run every minute: takes month ends as they fall due, and picks up whatever a crash left."""
    schedule.open_day()
    if pending := PendingRescore.objects.count():
        wake_workers(pending)


def queue_rescore(reference: str) -> None:
    """For what moves a score without changing a record."""
    open_day()
    PendingRescore.objects.create(entity_id=reference)
    wake_workers(1)
