"""Tasks keep the names under which earlier releases may have queued them."""

from celery import shared_task

from portal.uploads import jobs, submissions
from schemes.db.after_commit import wake


@shared_task(name="portal.tasks.work_on_uploads")
def work_on_uploads() -> None:
    # One at a time, so that other tasks get their turn.
    if jobs.run_next():
        wake(work_on_uploads)


@shared_task(name="portal.tasks.sweep_uploads")
def sweep_uploads() -> None:
    """Run every minute: picks up whatever a crash or a lost message left, and drops forgotten previews."""
    submissions.discard_forgotten()
    if jobs.unattended():
        wake(work_on_uploads)
