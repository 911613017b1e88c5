from typing import Any

from celery import shared_task
from django.dispatch import receiver

from portal.drafts import emails, triage
from portal.drafts.models import Triage
from schemes.db.after_commit import wake
from schemes.db.bulk import in_batches
from schemes.rescoring.signals import drafts_stored


@shared_task
def weigh_drafts() -> None:
    if triage.weigh_some():
        wake(weigh_drafts)


@shared_task
def email_about_drafts() -> None:
    """Run every minute."""
    weigh_drafts()
    emails.queue_due()


@receiver(drafts_stored)
def _weigh_again(drafts: list[int], **kwargs: Any) -> None:
    for batch in in_batches(drafts):
        Triage.objects.filter(draft__in=batch).update(made_on=None)
    if drafts:
        wake(weigh_drafts)
