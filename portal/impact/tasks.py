from celery import shared_task

from portal.impact import jobs
from schemes.db.after_commit import wake


@shared_task
def work_on_analyses() -> None:
    # One slice at a time, so that mail and scoring get their turn during a long run.
    if jobs.run_next_slice():
        wake(work_on_analyses)


@shared_task
def resume_analyses() -> None:
    """Run every minute: picks up whatever a crash or a lost message left."""
    if jobs.is_stalled():
        wake(work_on_analyses)
