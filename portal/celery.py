"""The Celery application: `celery -A portal worker` and `celery -A portal beat`."""

import logging
import os
from typing import Any

from celery import Celery, signals

from portal.configuration import garbage_collection, logs
from portal.configuration.readiness import exit_unless_ready

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")

app = Celery("portal")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# The web server's threads queue tasks too, and Celery's current application is otherwise per thread.
app.set_default()


@signals.import_modules.connect
def _check_settings(**kwargs: Any) -> None:
    exit_unless_ready()


@signals.worker_init.connect
def _spare_the_collector(**kwargs: Any) -> None:
    garbage_collection.spare()


@signals.after_setup_logger.connect
@signals.after_setup_task_logger.connect
def _hide_secrets(logger: logging.Logger, **kwargs: Any) -> None:
    """Celery replaces the handlers that the settings name."""
    for handler in logger.handlers:
        handler.setFormatter(logs.Formatter())
