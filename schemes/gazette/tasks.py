from celery import shared_task
from django.conf import settings

from schemes.gazette import rounds


@shared_task
def search_gazette() -> None:
    """Run every 15 seconds."""
    if settings.GAZETTE:
        rounds.take_turn()
