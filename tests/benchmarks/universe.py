"""A made-up book with the shape of the PPF's universe, at any multiple of its size."""

import csv
from contextlib import ExitStack
from datetime import date, timedelta
from random import Random

from tests.records import HEALTHY

ENTITIES, SCHEMES = 15_000, 6_000
#: The first scheme has this many employers. The first schemes together have a portfolio of 2,000.
BIG_SCHEME = 500
GROUP_SIZES = (1, 1, 1, 1, 1, 2, 2, 3, 4, 6, 11)
# The shares of companies, which are our own guesses. Sales and events are spread over five years.
SOLD, INSOLVENT, OVERDUE, WITH_BLANKS, WITH_EVENTS, IN_DOUBT = 0.1, 0.005, 0.04, 0.15, 0.25, 0.015
#: The register's kinds of event, and how often each comes.
EVENTS = {
    "new_charge": 50,
    "accounts_late": 12,
    "year_end_changed": 12,
    "directors_left": 10,
    "capital_reduced": 7,
    "auditor_resigned": 6,
    "strike_off_proposed": 2,
    "winding_up_petition": 1,
}
HEADINGS = {
    "entities": [
        "reference",
        "name",
        "parent",
        "sic_code",
        "not_for_profit",
        "charges_known",
        "insolvent_on",
    ],
    "ownership": ["reference", "owner", "owned_from"],
    "accounts": ["reference", "period_end", "filed_on", "accounts_type", "consolidated", *HEALTHY],
    "charges": ["reference", "created_on"],
    "ratings": ["reference", "agency", "rating"],
    "schemes": ["scheme", "name", "structure", "liabilities", "underfunding"],
    "employers": ["scheme", "reference", "members"],
}


def reference(number):
    return f"U{number:07d}"


def write(folder, scale=1):
    """Writes a CSV file for each table, and returns their paths."""
    random, today = Random(1), date.today()  # noqa: DTZ011
    entities, schemes = round(ENTITIES * scale), round(SCHEMES * scale)
    paths = {name: folder / f"{name}.csv" for name in HEADINGS}
    with ExitStack() as files:
        out = {
            name: csv.writer(files.enter_context(path.open("w", newline=""))) for name, path in paths.items()
        }
        for name, headings in HEADINGS.items():
            out[name].writerow(headings)
        heads, end = [], 0
        for number in range(entities):
            if number == end:
                heads.append(number)
                end = number + random.choice(GROUP_SIZES)
            head = heads[-1]
            own, parent = reference(number), reference(head) if number != head else ""
            is_charity = not parent and random.random() < 0.15
            out["entities"].writerow(
                [
                    own,
                    f"Example {number} Limited",
                    parent,
                    random.randrange(10, 99) * 1000 + 100,
                    is_charity,
                    True,
                    today - timedelta(days=random.randrange(700)) if random.random() < INSOLVENT else "",
                ]
            )
            if head and not is_charity and random.random() < SOLD:
                buyer = reference(random.choice(heads[-200:-1]))  # An earlier one, so there is no loop.
                out["ownership"].writerow([own, buyer, today - timedelta(days=random.randrange(5 * 365))])
            is_consolidated = not parent and end - head > 1 and random.random() < 0.7
            out["accounts"].writerows(_five_years(own, is_consolidated, today, random))
            if random.random() < 0.4:
                out["charges"].writerow([own, today - timedelta(days=random.randrange(5000))])
            if not parent and random.random() < 0.03:
                out["ratings"].writerow([own, "sp", random.choice(["A", "BBB", "BB+"])])
            scheme = (
                0
                if number < BIG_SCHEME
                else 1 + (number - BIG_SCHEME) * (schemes - 1) // (entities - BIG_SCHEME)
            )
            out["employers"].writerow([f"S{scheme:06d}", own, random.randrange(10, 3000)])
        for number in range(schemes):
            liabilities = round(10 ** random.uniform(6, 9))
            out["schemes"].writerow(
                [
                    f"S{number:06d}",
                    f"Example Scheme {number}",
                    "associated_lms",
                    liabilities,
                    liabilities // 6,
                ]
            )
    return list(paths.values())


def add_events():
    """Adds to a loaded book what no table can: the register's events, and doubts stated in accounts."""
    from schemes.db.lookups import Among
    from schemes.events.kinds import KINDS
    from schemes.events.recording import Happening, record
    from schemes.models import Accounts, Entity, Event, PendingRescore

    random, today, told, doubted = Random(2), date.today(), [], []  # noqa: DTZ011
    for own in Entity.objects.order_by("pk").values_list("pk", flat=True):
        count = random.randint(1, 4) if random.random() < WITH_EVENTS else 0
        for kind in random.choices(list(EVENTS), EVENTS.values(), k=count):
            on = today - timedelta(days=random.randrange(5 * 365))
            has_ended = not KINDS[kind].lasts_days and (today - on).days > 180
            ending = {"withdrawn_on": on + timedelta(days=90), "withdrawal": "It ended."} if has_ended else {}
            told.append(Happening(reference=own, kind=kind, key=f"@{on}", on=on, text="Made up.", **ending))
        if random.random() < IN_DOUBT:
            doubted.append(own)
    record(told, Event.Source.REGISTER)
    latest = Accounts.objects.filter(Among("entity", doubted), filed_on__gt=today - timedelta(days=365))
    latest.update(going_concern_doubt=True)
    PendingRescore.objects.bulk_create(PendingRescore(entity_id=own) for own in doubted)


def _five_years(own, is_consolidated, today, random):
    size = 10 ** random.uniform(0.5 if is_consolidated else -1.5, 1.2)
    kind = "small" if size < 0.3 and random.random() < 0.6 else "full"
    filed_on = today - timedelta(days=random.randrange(365) + (450 if random.random() < OVERDUE else 0))
    blank = random.sample(list(HEALTHY), random.randint(1, 3)) if random.random() < WITH_BLANKS else ()
    for back in range(5):
        figures = [
            "" if name in blank else round(value * size * random.uniform(0.6, 1.4))
            for name, value in HEALTHY.items()
        ]
        filed = filed_on - timedelta(days=365 * back)
        yield [own, filed - timedelta(days=240), filed, kind, is_consolidated, *figures]
