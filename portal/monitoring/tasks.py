from celery import shared_task
from django.utils import timezone

from portal.alerts.recipients import DIGEST_HOUR
from portal.monitoring import actions
from schemes.month_ends import uk_today


@shared_task
def chase_actions() -> None:
    """Run every few minutes. The day's reminders wait for the morning."""
    if timezone.localtime().hour >= DIGEST_HOUR:
        actions.chase(uk_today())
