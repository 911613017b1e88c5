"""Tells staff what waits, in few emails, and chases what is urgent."""

from datetime import datetime, time, timedelta

from django.db import transaction
from django.db.models import Max, Min, Q
from django.utils import timezone
from holidays import country_holidays

from portal.access.models import User
from portal.drafts import triage
from portal.drafts.models import Rank, ToldRefusal, Triage
from portal.mail import outbox
from portal.ui.waiting_accounts import pdfs_without_drafts
from schemes.db.locks import lock_records_for_change
from schemes.models import Draft, PdfJob
from scoring.wording import counted

#: The least time between two emails, and between two when the second has urgent news.
GAP, URGENT_GAP = timedelta(hours=1), timedelta(minutes=15)
#: Ordinary news waits for the rest of its batch to be read, but no longer than this.
LONGEST_HELD = timedelta(days=1)
CHASED_FROM = time(7)
MOST_LISTED = 15


def queue_due() -> None:
    if _is_due(timezone.localtime()):
        with transaction.atomic():
            lock_records_for_change()  # So that only one of two workers finds it due.
            if _is_due(now := timezone.localtime()):
                _tell(now)


def _is_due(now: datetime) -> bool:
    waiting = Triage.objects.filter(draft__in=Draft.objects.waiting())
    refused = pdfs_without_drafts().filter(status=PdfJob.Status.REFUSED, told=None)
    told = [each.objects.aggregate(at=Max("told_at"))["at"] for each in (Triage, ToldRefusal)]
    last: datetime | None = max(filter(None, told), default=None)
    quiet_for = now - last if last else timedelta.max
    is_reading = PdfJob.objects.filter(status=PdfJob.Status.WAITING).exists()
    is_unfinished = is_reading or triage.unweighed().exists()
    urgent = waiting.filter(rank=Rank.URGENT)
    if urgent.filter(told_at=None).exists():
        return quiet_for >= (GAP if is_unfinished else URGENT_GAP)
    if _is_time_to_chase(now) and urgent.filter(told_at__date__lt=now.date()).exists():
        return True
    arrivals = (
        waiting.filter(told_at=None).aggregate(at=Min("draft__created_at"))["at"],
        refused.aggregate(at=Min("created_at"))["at"],
    )
    first: datetime | None = min(filter(None, arrivals), default=None)
    if first is None:
        return False
    if is_unfinished:
        return min(now - first, quiet_for) >= LONGEST_HELD
    return quiet_for >= GAP


def _is_time_to_chase(now: datetime) -> bool:
    return now.time() >= CHASED_FROM and country_holidays("GB", subdiv="ENG").is_working_day(now.date())


def _tell(now: datetime) -> None:
    drafts, refused = triage.in_order(), pdfs_without_drafts().filter(status=PdfJob.Status.REFUSED)
    is_urgent = Q(triage__rank=Rank.URGENT)
    news = drafts.filter(is_urgent | Q(triage__told_at=None))
    total, urgent = drafts.count() + refused.count(), drafts.filter(is_urgent).count()
    shown = list(news[:MOST_LISTED])
    pdfs = list(refused.filter(told=None).select_related("original").order_by("pk"))
    context = {
        "total": total,
        "urgent": urgent,
        "drafts": shown,
        "refused": pdfs[:MOST_LISTED],
        "others": total - len(shown) - len(pdfs[:MOST_LISTED]),
    }
    subject = f"{counted(total, 'set of accounts is', 'sets of accounts are')} waiting to be checked"
    if urgent:
        subject = f"Urgent: {shown[0].entity}{f' and {urgent - 1:,} more' if urgent > 1 else ''}. {subject}"
    for reader in User.objects.filter(is_staff=True, is_active=True):
        outbox.queue(reader, subject, "drafts/email", context, entities=[each.entity_id for each in shown])
    Triage.objects.filter(draft__in=news.values("pk")).update(told_at=now)
    ToldRefusal.objects.bulk_create(ToldRefusal(job=each, told_at=now) for each in pdfs)
