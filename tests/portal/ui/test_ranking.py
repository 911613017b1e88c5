"""The portfolio filters and sorts in SQL, and must agree with what each row then says."""

from datetime import UTC, date, datetime, timedelta
from random import Random

import pytest
from django.db.models import F
from django.utils import timezone

import scoring
from portal.ui.ranking import BY_ATTENTION, ranked
from portal.ui.standings import standings
from schemes.models import Entity, Score, Working
from schemes.month_ends import last_month_ends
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


@pytest.mark.parametrize(
    "today", [date(2026, 6, 15), date(2026, 11, 30), date(2027, 2, 28), date(2027, 3, 1)]
)
def test_the_database_ranks_entities_as_their_standings_do(db, time_machine, today):
    time_machine.move_to(datetime(today.year, today.month, today.day, 12, tzinfo=UTC))
    make_up_scores(today, Random(today.toordinal()))

    in_sql = ranked(Entity.objects.all()).order_by(*BY_ATTENTION)

    assert list(in_sql.values_list("pk", F("direction"), F("is_stale"), F("urgency"))) == [
        (each.reference, each.direction, each.is_stale, each.severity * each.needs_attention)
        for each in standings(Entity.objects.all())
    ]
