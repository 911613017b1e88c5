from typing import Any

from celery import shared_task, signals
from django.db import connection

from portal.mail import delivery, holds
from schemes.db.after_commit import wake


@shared_task
def send_mail() -> None:
    if delivery.send_due():
        wake(send_mail)


@signals.worker_ready.connect
def try_new_settings(**kwargs: Any) -> None:
    """A restart is how a corrected password arrives."""
    try:
        holds.end_wait()
    finally:
        connection.close()  # A worker forks, and its children must not inherit this.
