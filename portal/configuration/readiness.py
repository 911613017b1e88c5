import sys

import django
from django.apps import apps

from schemes.apps import check_score_model


def exit_unless_ready() -> None:
    """A failed system check stops a command, but neither gunicorn nor Celery."""
    if not apps.ready:
        django.setup()
    for error in check_score_model():
        sys.exit(f"{error.msg} {error.hint}")
