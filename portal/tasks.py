import sqlite3
from contextlib import closing

from celery import shared_task
from django.conf import settings


@shared_task
def prune_broker() -> None:
    """The SQLite broker hides a message once it is delivered, but never deletes it."""
    if not settings.REDIS_URL:
        with closing(sqlite3.connect(settings.BROKER_FILE)) as broker, broker:
            broker.execute("DELETE FROM kombu_message WHERE NOT visible")
