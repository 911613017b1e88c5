"""Brings stored scores into line with the facts.

A group is the unit of work, since any member's accounts can move the others' scorecards and parent
strength. Its scores are worked out afresh and only those that differ are written, so doing the same work
twice is harmless.
"""

import hashlib
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime

from django.conf import settings
from django.db import transaction
from django.db.models import Q, prefetch_related_objects
from django.utils import timezone

import scoring
from schemes.batches import SIZE, in_batches
from schemes.locks import lock_records_for_scoring
from schemes.models import Change, Entity, MonthEnd, PendingRescore, Score, Working
from schemes.month_ends import uk_today
from schemes.signals import Rescored, rescored
from schemes.stored_facts import load_groups

#: Pending rows to a transaction: few enough that nobody waits long for the database.
CHUNK = 100


def rescore_next() -> int:
    """Works through some of the pending rows, and says how many."""
    with transaction.atomic():
        lock_records_for_scoring()
        claimed = PendingRescore.objects.select_for_update(skip_locked=True, of=["self"]).order_by("pk")
        heads = set(claimed.values_list("entity__group_head", flat=True)[:CHUNK])
        if not heads:
            return 0
        # Scoring a group answers all of its rows at once.
        pending, today = list(claimed.filter(entity__group_head__in=heads)), uk_today()
        # Another worker can hold another pending row for the same group.
        list(Entity.objects.select_for_update(no_key=True).filter(pk__in=heads).order_by("pk").values("pk"))
        members = Entity.objects.filter(group_head__in=heads)
        last_scored = dict(members.values_list("pk", "scored_on"))
        current, restated = _rescore(heads, min(each.since or date.min for each in pending), today)
        members.exclude(scored_on=today).update(scored_on=today)
        changes = _changes_behind(pending)
        for ids in in_batches(each.pk for each in pending):
            PendingRescore.objects.filter(pk__in=ids).delete()
        results = [
            Rescored(
                reference, before, after, last_scored[reference], changes[reference], restated[reference]
            )
            for reference, (before, after) in current.items()
        ]
        rescored.send(sender=Score, results=results, today=today)
    return len(pending)


def _changes_behind(pending: list[PendingRescore]) -> defaultdict[str, list[Change]]:
    causes = {(each.change_set_id, each.entity_id) for each in pending if each.change_set_id}
    candidates = Change.objects.filter(
        change_set__in={change_set for change_set, _ in causes}, entity__in={entity for _, entity in causes}
    )
    changes = defaultdict(list)
    for change in candidates.order_by("pk"):
        if change.entity_id and (change.change_set_id, change.entity_id) in causes:
            changes[change.entity_id].append(change)
    return changes


def _rescore(
    heads: set[str], since: date, today: date
) -> tuple[dict[str, tuple[Score | None, Score]], defaultdict[str, list[date]]]:
    """Gives each member's current score, before and after, and the month ends that were restated."""
    now = timezone.now()
    month_ends = MonthEnd.objects.filter(on__gte=since).values_list("on", flat=True)
    live = Score.objects.live().filter(Q(is_month_end=False) | Q(on__gte=since), entity__group_head__in=heads)
    stored = {_slot(each): each for each in live}

    current, workings, superseded, added = {}, {}, [], []
    restated = defaultdict(list)
    for new, working in _scores(load_groups(heads), list(month_ends), today, now):
        old = stored.get(_slot(new))
        is_same = old is not None and (old.working_id, old.band) == (new.working_id, new.band)
        if not new.is_month_end:
            new.working = working
            current[new.entity_id] = old, old if old and is_same else new
        if is_same:
            continue
        if old:
            superseded.append(old.pk)
            moved = old.probability is not None and old.probability != new.probability
            new.is_restated = new.is_month_end and (old.is_restated or moved)
            if new.is_month_end and moved:
                restated[new.entity_id].append(new.on)
        workings[working.digest] = working
        added.append(new)

    for ids in in_batches(superseded):
        Score.objects.filter(pk__in=ids).update(superseded_at=now)
    Working.objects.bulk_create(workings.values(), batch_size=SIZE, ignore_conflicts=True)
    Score.objects.bulk_create(added, batch_size=SIZE)
    prefetch_related_objects([old for old, new in current.values() if old and old is not new], "working")
    return current, restated


def _slot(score: Score) -> tuple[str, date | None]:
    return score.entity_id, score.on if score.is_month_end else None


def _scores(
    population: scoring.Population, month_ends: list[date], today: date, now: datetime
) -> Iterator[tuple[Score, Working]]:
    model, levy_year = scoring.load_model(settings.SCORE_MODEL), scoring.load_levy_year()
    for on, is_month_end in [*((on, True) for on in month_ends), (today, False)]:
        for result in scoring.score_many(population, population, model, on):
            body = result.as_json()
            working = Working(digest=hashlib.blake2b(body, digest_size=16).hexdigest(), body=body.decode())
            accounts = result.accounts
            score = Score(
                entity_id=result.reference,
                on=on,
                is_month_end=is_month_end,
                model=model.id,
                scorecard=result.scorecard,
                probability=result.probability,
                band=None if result.probability is None else levy_year.band(result.probability),
                accounts_period_end=accounts.period_end if accounts else None,
                accounts_filed_on=accounts.filed_on if accounts else None,
                accounts_filed_on_assumed=bool(accounts and accounts.filed_on_assumed),
                replaced_variables=sum(each.replaced for each in result.contributions),
                working_id=working.digest,
                created_at=now,
            )
            yield score, working
