"""Runs the scheduler's tasks, without its minute's wait, until they and the workers leave nothing to do."""

import time

import django
from django.db import connection
from django.utils import timezone

from portal.celery import app

UNFINISHED = (
    "schemes_pendingrescore",
    "alerts_alert WHERE message_id IS NULL AND email_at <= %(now)s",
    "mail_message WHERE status = 'waiting'",
)


def has_work():
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    with connection.cursor() as cursor:
        cursor.execute(" UNION ".join(f"SELECT 1 FROM {each}" for each in UNFINISHED), {"now": now})
        return bool(cursor.fetchall())


django.setup()
app.loader.import_default_modules()
quiet_rounds = 0
while quiet_rounds < 2:
    for entry in app.conf.beat_schedule.values():
        app.tasks[entry["task"]].apply(entry.get("args"), entry.get("kwargs"), throw=True)
    quiet_rounds = 0 if has_work() else quiet_rounds + 1
    time.sleep(0.5)
