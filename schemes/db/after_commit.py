"""The database holds the work; the broker only wakes the workers."""

import logging
from typing import Any

from celery import Task
from django.db import transaction

logger = logging.getLogger(__name__)


def wake(task: "Task[[], Any]", times: int = 1) -> None:
    """Queues a task once the transaction commits. If the broker is down, a later sweep does the work."""

    def send() -> None:
        try:
            for _ in range(times):
                task.apply_async(retry=False)
        except Exception:
            if task.app.conf.task_always_eager:
                raise
            logger.warning("The broker cannot be reached, so %s must wait for the next sweep.", task.name)

    transaction.on_commit(send)
