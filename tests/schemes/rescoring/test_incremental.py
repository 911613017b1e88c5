"""Whatever happens, and in whatever order, the stored scores are those of a clean recomputation."""

from contextlib import suppress
from datetime import UTC, datetime, timedelta
from random import Random

import pytest

from schemes.intake.batch import IntakeError
from schemes.models import Accounts, ChangeSet, Charge, Ownership, PendingRescore
from schemes.rescoring.schedule import open_day
from schemes.rescoring.worker import rescore_next
from schemes.store import Edit, correct, remove, revert, store
from tests.recomputing import differences
from tests.records import HEALTHY, accounts, batch_of, days_ago

REFERENCES = "ABCDE"


def load(random):
    reference, when = random.choice(REFERENCES), days_ago(random.randrange(-70, 400))
    figures = {name: round(value * random.uniform(0, 3)) for name, value in HEALTHY.items()}
    ended = random.choice([200, 565, 620, 1295])
    table, row = random.choice(
        [
            *[
                (
                    "accounts",
                    accounts(
                        reference,
                        figures,
                        ended=ended,
                        filed=ended - random.choice([30, 230]),
                        consolidated=random.random() < 0.4,
                    ),
                )
            ]
            * 4,
            ("entities", {"reference": reference, "parent": random.choice([None, *REFERENCES])}),
            ("entities", {"reference": reference, "parent": random.choice("AB")}),
            *[
                (
                    "ownership",
                    {"reference": reference, "owner": random.choice([None, *REFERENCES]), "owned_from": when},
                )
            ]
            * 3,
            ("entities", {"reference": reference, "insolvent_on": random.choice([None, when])}),
            (
                "charges",
                {
                    "reference": reference,
                    "created_on": when,
                    "satisfied_on": random.choice([None, days_ago(-20)]),
                },
            ),
            (
                "ratings",
                {
                    "reference": reference,
                    "agency": "sp",
                    "rating": random.choice(["A", "B", "WR"]),
                    "rated_on": when,
                },
            ),
        ]
    )
    store(batch_of(**{table: [row]}), reason="Load")


def correct_something(random):
    if records := [
        *Accounts.objects.live().order_by("pk"),
        *Charge.objects.order_by("pk"),
        *Ownership.objects.order_by("pk"),
    ]:
        record = random.choice(records)
        if not isinstance(record, Accounts) or random.random() < 0.2:
            remove(record, reason="Wrong")
        else:
            key = {"reference": record.entity_id, "period_end": record.period_end}
            name = random.choice(list(HEALTHY))
            right = {name: random.choice([None, random.randrange(10**7)])}
            correct([Edit("accounts", key | {name: getattr(record, name)}, key | right)], reason="Wrong")


def revert_something(random):
    if corrections := list(ChangeSet.objects.filter(is_correction=True).order_by("pk")):
        revert(random.choice(corrections), reason="It was right")


@pytest.mark.parametrize("seed", range(12))
def test_incremental_rescoring_equals_rescoring_from_scratch(seed, db, settings, time_machine):
    settings.SCORE_MODEL = ("dnb-consultation", "experian-2019")[seed % 2]
    random, now = Random(seed), datetime(2026, 1, 29, 12, tzinfo=UTC)
    for step in range(1, 41):
        now += timedelta(days=random.choice([0, 0, 0, 1, 1, 9, 35]))
        time_machine.move_to(now)
        with suppress(IntakeError):  # A loop of parents, or a stale edit.
            random.choice([load, load, load, correct_something, revert_something, lambda _: None])(random)
        # The worker and the scheduler each get a turn only sometimes, and in either order.
        for act in random.sample([rescore_next, open_day], random.randrange(3)):
            act()
        if step % 8 == 0:
            open_day()
            while PendingRescore.objects.exists():
                rescore_next()
            assert differences() == []
