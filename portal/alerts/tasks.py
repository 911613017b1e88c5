from celery import shared_task

from portal.alerts import emails


@shared_task
def email_alerts() -> None:
    emails.queue_due()
