from celery import shared_task

from portal.mail import delivery
from schemes.db.after_commit import wake


@shared_task
def send_mail() -> None:
    if delivery.send_due():
        wake(send_mail)
