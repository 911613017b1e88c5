"""Queues the scoring that the passing of time calls for."""

from datetime import date

from django.conf import settings
from django.db import transaction
from django.db.models import Max

from schemes.batches import SIZE
from schemes.locks import lock_records_for_change
from schemes.models import Entity, MonthEnd, PendingRescore, ScoringDay
from schemes.month_ends import HISTORY_MONTHS, last_month_ends, months_between, uk_today


def open_day() -> None:
    """Once a day, and when the model changes: queues everything, with each month end not yet taken."""
    today = uk_today()
    if _is_open(today):
        return
    with transaction.atomic():
        lock_records_for_change()
        if _is_open(today):  # Another scheduler got here first.
            return
        previous = ScoringDay.objects.last()
        last_taken = MonthEnd.objects.aggregate(on=Max("on"))["on"]
        missed = _add_month_ends(
            months_between(last_taken, today) - 1 if last_taken else HISTORY_MONTHS, today
        )
        same_model = previous is not None and previous.model == settings.SCORE_MODEL
        _queue_everything(since=min([*missed, today]) if same_model else None)
        ScoringDay.objects.create(on=today, model=settings.SCORE_MODEL)


def queue_full_rescore(months: int) -> None:
    """Queues everything, for now and for the last `months` month ends."""
    today = uk_today()
    with transaction.atomic():
        lock_records_for_change()
        open_day()
        _queue_everything(since=min([*_add_month_ends(months, today), today]))


def _is_open(today: date) -> bool:
    latest = ScoringDay.objects.last()
    return latest is not None and (latest.on, latest.model) == (today, settings.SCORE_MODEL)


def _add_month_ends(count: int, today: date) -> list[date]:
    ends = last_month_ends(count, today)
    MonthEnd.objects.bulk_create([MonthEnd(on=on) for on in ends], ignore_conflicts=True)
    return ends


def _queue_everything(since: date | None) -> None:
    heads = Entity.objects.filter(parent=None).order_by("pk").values_list("pk", flat=True)
    pending = (PendingRescore(entity_id=head, since=since) for head in heads)
    PendingRescore.objects.bulk_create(pending, batch_size=SIZE)
