"""Does or queues the scoring that the passing of time calls for.

Most scores stand from one day to the next, and each entity records the day on which its own may not. So a
new day queues only the groups that are due, and the rest take their current scores as their month ends'.
"""

import hashlib
from datetime import date, timedelta
from functools import cache
from pathlib import Path

from django.conf import settings
from django.db import connection, transaction
from django.db.models import DateField, DateTimeField, Max, Q, QuerySet, Value
from django.utils import timezone

import scoring
from schemes.db import bulk
from schemes.db.locks import lock_records_for_change
from schemes.models import Entity, MonthEnd, PendingRescore, Score, ScoringDay
from schemes.month_ends import HISTORY_MONTHS, last_month_ends, months_between, uk_today
from schemes.rescoring.score_writing import COLUMNS, Summary


def open_day() -> None:
    """Once a day, and when the rules change: takes each month end not yet taken, and queues what is due."""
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
        if previous and previous.on < today and previous.rules == _rules(settings.SCORE_MODEL):
            _carry_forward(previous.on, missed, today)
        else:
            _queue(Entity.objects.all(), since=None)
        ScoringDay.objects.create(on=today, rules=_rules(settings.SCORE_MODEL))


def queue_full_rescore(months: int) -> None:
    """Queues everything, for now and for the last `months` month ends."""
    today = uk_today()
    with transaction.atomic():
        lock_records_for_change()
        open_day()
        _queue(Entity.objects.all(), since=min([*_add_month_ends(months, today), today]))


def rules_have_changed() -> bool:
    """Whether the day was opened by a process with another model or release than this one's."""
    latest = ScoringDay.objects.last()
    return latest is not None and latest.rules != _rules(settings.SCORE_MODEL)


def _is_open(today: date) -> bool:
    latest = ScoringDay.objects.last()
    return latest is not None and (latest.on, latest.rules) == (today, _rules(settings.SCORE_MODEL))


@cache
def _rules(model_id: str) -> str:
    """Changes with the model, its file, or the library that applies it. Any of them can move every score."""
    digest = hashlib.sha256(scoring.load_model(model_id).model_dump_json().encode())
    digest.update(scoring.load_levy_year().model_dump_json().encode())
    library = Path(scoring.__file__).parent
    for pattern in ("*.py", "facts/*.py", "rules/*.py", "engine/*.py"):
        for path in sorted(library.glob(pattern)):
            digest.update(path.read_bytes())
    return digest.hexdigest()


def _add_month_ends(count: int, today: date) -> list[date]:
    ends = last_month_ends(count, today)
    MonthEnd.objects.bulk_create([MonthEnd(on=on) for on in ends], ignore_conflicts=True)
    return ends


def _carry_forward(previous: date, missed: list[date], today: date) -> None:
    """Writes to no entity but those still waiting, so that most days cost little however many there are."""
    is_due = Q(due_on__lte=today)
    waiting = Entity.objects.filter(group_head__in=PendingRescore.objects.values("entity__group_head"))
    waiting.exclude(is_due).update(due_on=previous + timedelta(days=1))
    _queue(Entity.objects.filter(is_due), since=min([*missed, today]))
    settled = Score.objects.current().filter(entity__in=Entity.objects.exclude(is_due))
    for on in missed:
        _copy_as_month_end(settled.order_by("entity"), on)


def _copy_as_month_end(scores: QuerySet[Score], on: date) -> None:
    """In one statement, so that no row leaves the database."""
    fixed = (Value(on, DateField()), Value(True), Value(False), Value(timezone.now(), DateTimeField()))
    select, parameters = scores.values_list("entity", *fixed, *Summary._fields).query.sql_with_params()
    with connection.cursor() as cursor:
        cursor.execute(f"INSERT INTO {bulk.target(Score, COLUMNS)} {select}", parameters)


def _queue(entities: QuerySet[Entity], since: date | None) -> None:
    heads = entities.order_by("group_head").values_list("group_head", flat=True).distinct()
    bulk.insert(PendingRescore, ("entity", "since"), [(head, since) for head in heads])
