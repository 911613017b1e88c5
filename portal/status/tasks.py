import sqlite3
from contextlib import closing

from celery import shared_task
from django.conf import settings

from portal.status import heartbeats
from portal.status.models import Role


@shared_task
def heartbeat() -> None:
    """Run every 30 seconds. That it runs at all shows that work gets from the scheduler to a worker."""
    heartbeats.record(Role.QUEUE)
    heartbeats.prune()
    heartbeats.sight_oldest_pending()


@shared_task(name="portal.tasks.prune_broker")
def prune_broker() -> None:
    """The SQLite broker hides a message once it is delivered, but never deletes it."""
    if not settings.REDIS_URL:
        with closing(sqlite3.connect(settings.BROKER_FILE)) as broker, broker:
            broker.execute("DELETE FROM kombu_message WHERE NOT visible")
