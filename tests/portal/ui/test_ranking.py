"""The portfolio filters and sorts in SQL, and must agree with what each row then says."""

from datetime import UTC, date, datetime, timedelta
from random import Random

import pytest
from django.core.paginator import Paginator
from django.utils import timezone

import scoring
from portal.ui import ranking
from portal.ui.standings import standings
from schemes.models import Entity, Event, Ownership, Scheme, Score, Working
from schemes.month_ends import last_month_ends, uk_today
from scoring.engine.counting_accounts import STALE_AFTER

PROBABILITIES = (None, 0, 0.0002, 0.001, 0.00105, 0.0012, 0.004, 0.00435, 0.009, 0.02, 0.05, 1)


def make_up_scores(today, random):
    working, year = Working.objects.create(digest="0", body="{}"), scoring.load_levy_year()
    entities, scores = [], []
    for reference in map("E{:03d}".format, range(400)):
        insolvent_on = random.choice([None] * 20 + [today, today + timedelta(days=1)])
        entities.append(Entity(pk=reference, group_head_id=reference, insolvent_on=insolvent_on))
        months = last_month_ends(13, today)
        rows = [(on, True) for on in (*months[:3], months[-1])] + [(today, False)]
        for on, is_month_end in rows:
            for superseded_at in (timezone.now(), None)[: random.choice([1, 2, 2, 2, 2])]:
                probability = random.choice(PROBABILITIES)
                first = random.choice([None] * 20 + list(PROBABILITIES)) if is_month_end else None
                cautions = random.choice([""] * 6 + ["One.", "One.\nTwo."])
                scores.append(
                    Score(
                        entity_id=reference,
                        on=on,
                        is_month_end=is_month_end,
                        probability=probability,
                        band=None if probability is None else year.band(probability),
                        first_probability=first,
                        first_band=None if first is None else year.band(first),
                        cautions=cautions,
                        owner_is_insolvent=bool(cautions) and random.random() < 0.3,
                        scorecard=random.choice([None, 1, 8, 9]),
                        accounts_period_end=today - STALE_AFTER + timedelta(days=random.randrange(-2, 5)),
                        working=working,
                        created_at=timezone.now(),
                        superseded_at=superseded_at,
                    )
                )
    Entity.objects.bulk_create(entities)
    Score.objects.bulk_create(scores)


def make_up_events(today, random):
    """In families of four, of which some members have been sold or are about to be."""
    Scheme.objects.bulk_create([Scheme(pk="OURS"), Scheme(pk="THEIRS")])
    references = list(Entity.objects.order_by("pk").values_list("pk", flat=True))
    days = [today + timedelta(days=each) for each in (-30, -1, 0, 1)]
    for position, reference in enumerate(references):
        if position % 4:
            head = references[position - position % 4]
            Entity.objects.filter(pk=reference).update(parent=references[position - 1], group_head=head)
            if random.random() < 0.3:
                Ownership.objects.create(entity_id=reference, owner=None, owned_from=random.choice(days))
        if random.random() < 0.5:
            severity = random.choice(["red", "amber", "note"])
            scheme = random.choice([None, None, "OURS", "THEIRS"])
            Event.objects.create(
                entity_id=reference,
                kind="note" if scheme else {"red": "dissolved"}.get(severity, "new_charge"),
                on=random.choice(days),
                severity=severity,
                live_until=random.choice([None, None, *days]),
                withdrawn_on=random.choice([None] * 5 + [today]),
                scheme_id=scheme,
            )


def in_sql(entities, notes_of, *columns):
    return list(
        ranking.ByAttention(ranking.with_scores(entities), notes_of).all().values_list("pk", *columns)
    )


def test_every_page_by_attention_is_its_part_of_the_whole_order(db):
    random = Random(2)
    make_up_scores(uk_today(), random)
    make_up_events(uk_today(), random)
    pages = Paginator(ranking.ByAttention(ranking.with_scores(Entity.objects.all()), ["OURS"]), 35)

    assert [reference for page in pages for reference in page] == [
        each.reference for each in standings(Entity.objects.all(), ["OURS"])
    ]


@pytest.mark.parametrize("notes_of", [(), ["OURS"]])
def test_the_database_weighs_events_as_standings_do(db, notes_of):
    random = Random(1)
    make_up_scores(uk_today(), random)
    make_up_events(uk_today(), random)
    some = Entity.objects.exclude(pk__endswith="0")

    assert in_sql(some, notes_of, ranking.urgency(some, notes_of), ranking.is_dissolved()) == [
        (each.reference, each.severity * each.needs_attention, bool(each.dissolution))
        for each in standings(some, notes_of)
    ]


@pytest.mark.parametrize(
    "today", [date(2026, 6, 15), date(2026, 11, 30), date(2027, 2, 28), date(2027, 3, 1)]
)
def test_the_database_ranks_entities_as_their_standings_do(db, time_machine, today):
    time_machine.move_to(datetime(today.year, today.month, today.day, 12, tzinfo=UTC))
    make_up_scores(today, Random(today.toordinal()))

    every = Entity.objects.all()

    assert in_sql(every, (), ranking.direction(), ranking.is_stale(), ranking.urgency(every, ())) == [
        (each.reference, each.direction, each.is_stale, each.severity * each.needs_attention)
        for each in standings(Entity.objects.all())
    ]
