"""Works out some groups' scores afresh, and writes those that differ from what is stored."""

import hashlib
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from django.db.models import Q
from django.utils import timezone

import scoring
from schemes.db import bulk
from schemes.db.lookups import Among
from schemes.models import MonthEnd, Score, Working
from schemes.rescoring.signals import Fresh
from schemes.selectors.stored_facts import live_model, load_groups
from scoring.engine.cautions import OWNER_INSOLVENT
from scoring.engine.history import before_revisions, next_change, rests_on_revision, score_history
from scoring.rules.levy_years import band_of


class Summary(NamedTuple):
    """The columns of a `Score` that follow from its working."""

    model: str
    scorecard: int | None
    probability: float | None
    band: int | None
    accounts_period_end: date | None
    accounts_filed_on: date | None
    accounts_filed_on_assumed: bool
    replaced_variables: int
    cautions: str
    is_in_doubt: bool
    owner_is_insolvent: bool
    working_id: str


COLUMNS = ("entity_id", "on", "is_month_end", "is_restated", "created_at", *Summary._fields)
_FIRST = ("first_probability", "first_band")


@dataclass(slots=True)
class Written:
    #: The entities that have a new current score, with the id of the one before it, if any.
    replaced: dict[str, int | None] = field(default_factory=dict)
    restated: defaultdict[str, list[date]] = field(default_factory=lambda: defaultdict(list))
    #: For each entity, the next day on which time alone can change anything in its group.
    due: dict[str, date | None] = field(default_factory=dict)
    fresh: dict[str, Fresh] = field(default_factory=dict)


def write_scores(heads: Collection[str], since: date, today: date) -> Written:
    """For today, and each month end from `since`."""
    population, now, written = load_groups(heads), timezone.now(), Written()
    dates = [*MonthEnd.objects.filter(on__gte=since, on__lt=today).values_list("on", flat=True), today]
    live = Score.objects.live().filter(Q(is_month_end=False) | Q(on__gte=since), Among("entity", population))
    columns = ("entity", "on", "is_month_end", "pk", "working", "band", "probability", "is_restated", *_FIRST)
    stored = {(row[0], row[1] if row[2] else today): row[3:] for row in live.values_list(*columns)}

    latest: dict[str, tuple[scoring.Score, Summary, bytes]] = {}
    rows, superseded, bodies = [], [], {}
    for on, result in score_history(population, list(population), live_model(), dates):
        reference, is_month_end = result.reference, on != today
        if reference not in latest or latest[reference][0] is not result:
            latest[reference] = (result, *_summarise(result))
        _, new, body = latest[reference]
        pk, working, band, probability, was_restated, *first = stored.get((reference, on), (None,) * 7)
        if (working, band) == (new.working_id, new.band):
            continue
        has_moved = is_month_end and probability is not None and probability != new.probability
        if has_moved:
            written.restated[reference].append(on)
        if has_moved and first[0] is None:
            first = [probability, band]
        elif is_month_end and first[0] is None and rests_on_revision(result, on):
            unrevised = _summarise(before_revisions(population, reference, live_model(), on))[0]
            first = [unrevised.probability, unrevised.band]
        if first[0] == new.probability:
            first = [None, None]
        if not is_month_end:
            written.replaced[reference] = pk
        if pk:
            superseded.append(pk)
        bodies[new.working_id] = body
        rows.append((reference, on, is_month_end, bool(has_moved or was_restated), now, *new, *first))

    if superseded:
        Score.objects.filter(Among("pk", superseded)).update(superseded_at=now)
    _keep_workings(bodies)
    bulk.insert(Score, (*COLUMNS, *_FIRST), rows)
    for head in heads:
        members = population.family(head)
        days = (next_change(each, latest[each.reference][0], today) for each in members)
        due = min(filter(None, days), default=None)
        written.due.update((each.reference, due) for each in members)
    written.fresh = {reference: Fresh(population[reference], each[0]) for reference, each in latest.items()}
    return written


def _summarise(result: scoring.Score) -> tuple[Summary, bytes]:
    body, accounts = result.as_json(), result.accounts
    summary = Summary(
        result.model,
        result.scorecard,
        result.probability,
        band_of(result.probability),
        accounts.period_end if accounts else None,
        accounts.filed_on if accounts else None,
        bool(accounts and accounts.filed_on_assumed),
        sum(each.replaced for each in result.contributions),
        "\n".join(" ".join(each.text.split()) for each in result.cautions),
        result.is_in_doubt,
        any(each.kind == OWNER_INSOLVENT for each in result.cautions),
        hashlib.blake2b(body, digest_size=16).hexdigest(),
    )
    return summary, body


def _keep_workings(bodies: dict[str, bytes]) -> None:
    """A working names its entity, whose group is locked, so no other worker can be adding the same one."""
    held = set(Working.objects.filter(Among("pk", bodies)).values_list("pk", flat=True))
    new = ((digest, body.decode()) for digest, body in bodies.items() if digest not in held)
    bulk.insert(Working, ("digest", "body"), new)
