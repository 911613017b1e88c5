"""Each worker and scheduler writes its own heartbeat, straight to the database.

It does so from a thread, so that neither a long task nor a broker that is down makes it look dead.
"""

import logging
import os
import socket
import threading
from datetime import timedelta
from typing import Any

from celery import signals
from django.db import Error, connection
from django.utils import timezone

from portal.status.models import Heartbeat, Role, Sighting
from schemes.models import PendingRescore

logger = logging.getLogger(__name__)

EVERY = timedelta(seconds=30)
#: A process that has said nothing for this long is taken to have stopped.
SILENCE = timedelta(minutes=2)
KEPT_FOR = timedelta(days=1)


def record(role: Role, name: str = "", pid: int = 0) -> None:
    now = timezone.now()
    Heartbeat.objects.bulk_create(
        [Heartbeat(role=role, name=name, pid=pid, first_at=now, last_at=now)],
        update_conflicts=True,
        unique_fields=["role", "name", "pid"],
        update_fields=["last_at"],
    )


def prune() -> None:
    Heartbeat.objects.filter(last_at__lt=timezone.now() - KEPT_FOR).delete()


def sight_oldest_pending() -> None:
    oldest = PendingRescore.objects.values_list("pk", flat=True).first() or 0
    Sighting.objects.exclude(pk=oldest).delete()
    if oldest:
        Sighting.objects.get_or_create(pk=oldest)


class Pulse(threading.Thread):
    def __init__(self, role: Role, name: str) -> None:
        super().__init__(name=name[:255], daemon=True)
        self.role, self._stopping = role, threading.Event()

    def run(self) -> None:
        while self._write():
            self._stopping.wait(EVERY.total_seconds())

    def stop(self, **kwargs: Any) -> None:
        self._stopping.set()
        self.join(timeout=2)  # A database that is busy or down must not hold up the exit.

    def _write(self) -> bool:
        """Says whether to carry on."""
        is_stopping = self._stopping.is_set()
        try:
            if is_stopping:
                Heartbeat.objects.filter(role=self.role, name=self.name, pid=os.getpid()).delete()
            else:
                record(self.role, self.name, os.getpid())
        except Error as error:
            logger.warning("The %s's heartbeat could not be written: %s", self.role, error)
        finally:
            connection.close()  # A worker forks, and its children must not inherit this.
        return not is_stopping


def start_for_scheduler() -> Pulse:
    pulse = Pulse(Role.SCHEDULER, socket.gethostname())
    pulse.start()
    return pulse


@signals.worker_ready.connect
def start_for_worker(sender: Any, **kwargs: Any) -> None:
    pulse = Pulse(Role.WORKER, sender.hostname)
    pulse.start()
    # When it is asked to stop, since `serve` may not wait for it to finish.
    signals.worker_shutting_down.connect(pulse.stop, weak=False)
