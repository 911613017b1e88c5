"""`python -m tests.benchmarks.shifted DATE STEP` runs a worker, or a timed step, on that date."""

import json
import os
import statistics
import sys
import time
from datetime import UTC, datetime

import django
import time_machine


def worker():
    from portal.celery import app

    app.start(["--quiet", "worker", "--pool=solo", "--loglevel=WARNING", f"--hostname={os.getpid()}"])


def _until_scored(started):
    from schemes.models import PendingRescore

    while PendingRescore.objects.exists():
        time.sleep(0.02 if time.perf_counter() - started < 2 else 0.2)
    return time.perf_counter() - started


def add_events():
    """Completes a book that has just been loaded. Needs no worker, and says what the book then holds."""
    from schemes.management.database import score_pending
    from schemes.models import Entity, Event, Ownership, Score
    from schemes.month_ends import uk_today
    from tests.benchmarks import universe

    universe.add_events()
    score_pending()
    companies = {
        "sold": Ownership.objects.all(),
        "with an event": Event.objects.all(),
        "with a live event": Event.objects.live(uk_today()),
        "with a caution": Score.objects.current().exclude(cautions=""),
    }
    total = Entity.objects.count()
    return {name: rows.values("entity").distinct().count() / total for name, rows in companies.items()}


def new_day():
    """What the scheduler does just after midnight."""
    from schemes.tasks import keep_scores_current

    started = time.perf_counter()
    keep_scores_current()
    return _until_scored(started)


def recompute():
    """Takes the last month end again, reading every fact and working out every score."""
    from django.db import connection

    from schemes.models import MonthEnd
    from schemes.rescoring.schedule import queue_full_rescore
    from schemes.tasks import wake_workers

    with connection.cursor() as cursor:
        cursor.execute(
            'DELETE FROM schemes_score WHERE is_month_end AND "on" = %s', [MonthEnd.objects.latest("on").on]
        )
    started = time.perf_counter()
    queue_full_rescore(1)
    wake_workers(10**6)
    return _until_scored(started)


def database_alone():
    """Reads the same inputs with bare SQL, and bulk-writes the same rows."""
    from django.db import connection, transaction

    from schemes.db import bulk
    from schemes.models import MonthEnd, Score
    from schemes.rescoring.score_writing import COLUMNS

    scores = Score.objects.month_ends().filter(on=MonthEnd.objects.latest("on").on)
    rows = [
        (row[0], datetime(2000, 1, 31, tzinfo=UTC).date(), *row[2:]) for row in scores.values_list(*COLUMNS)
    ]
    with transaction.atomic(), connection.cursor() as cursor:
        started = time.perf_counter()
        for table in ("entity", "ownership", "accounts", "charge", "rating"):
            cursor.execute(f"SELECT * FROM schemes_{table}")
            while cursor.fetchmany(5000):
                pass
        bulk.insert(Score, COLUMNS, rows)
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        seconds = time.perf_counter() - started
        transaction.set_rollback(True)
    return seconds


def one_company():
    """Median seconds from storing new accounts to stored scores, by the size of the group."""
    from django.db.models import Count

    from schemes.models import Entity
    from schemes.store import store
    from tests.records import accounts, batch_of

    sizes = Entity.objects.filter(pk__lt="U0002000").values_list("group_head").annotate(size=Count("pk"))
    found = {}
    for size in (1, 11):
        times = []
        for head, _ in sizes.filter(size=size)[:15]:
            batch, started = batch_of(accounts=[accounts(head, ended=40, filed=0)]), time.perf_counter()
            store(batch, reason="Benchmark")
            times.append(_until_scored(started))
        found[size] = statistics.median(times)
    return found


def sessions():
    """Session cookies for 50 trustees. The first has the 500-employer scheme, and a portfolio of 2,000."""
    from django.test import Client

    from portal.access.models import Membership, User
    from schemes.models import Employer

    portfolio = sorted(set(Employer.objects.order_by("entity").values_list("scheme", flat=True)[:2000]))
    cookies = []
    for number in range(50):
        user, client = User.objects.create_user(f"trustee{number}@example.com"), Client()
        schemes = portfolio[number : number + 1] if number else portfolio
        Membership.objects.bulk_create(
            Membership(user=user, role="trustee", scheme_id=each) for each in schemes
        )
        client.force_login(user)
        reference = Employer.objects.filter(scheme=schemes[0]).values_list("entity", flat=True).first()
        cookies.append([client.cookies["sessionid"].value, schemes[0], reference])
    return cookies


def staff_session():
    from django.test import Client

    from portal.access.models import User

    client = Client()
    client.force_login(User.objects.create_user("staff@example.com", is_staff=True))
    return client.cookies["sessionid"].value


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "portal.settings"
    django.setup()
    if sys.argv[1] != "today":
        time_machine.travel(datetime.fromisoformat(f"{sys.argv[1]}T12:00Z")).start()
    if (figure := globals()[sys.argv[2]]()) is not None:
        print(json.dumps(figure))
