import sqlite3
from contextlib import closing

from celery import shared_task
from django.conf import settings

from portal.staff import jobs, submissions
from schemes.waking import wake


@shared_task
def work_on_uploads() -> None:
    # One at a time, so that other tasks get their turn.
    if jobs.run_next():
        wake(work_on_uploads)


@shared_task
def sweep_uploads() -> None:
    """Run every minute: picks up whatever a crash or a lost message left, and drops forgotten previews."""
    submissions.discard_forgotten()
    if jobs.unattended():
        wake(work_on_uploads)


@shared_task
def prune_broker() -> None:
    """The SQLite broker hides a message once it is delivered, but never deletes it."""
    if not settings.REDIS_URL:
        with closing(sqlite3.connect(settings.BROKER_FILE)) as broker, broker:
            broker.execute("DELETE FROM kombu_message WHERE NOT visible")
