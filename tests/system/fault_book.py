"""A made-up book that takes two chunks to score, in groups of a parent and a subsidiary."""

import csv
import io
from datetime import UTC, datetime, time, timedelta

import time_machine
from django.core.management import call_command

from portal.alerts.models import Alert
from portal.api import tokens
from schemes.month_ends import last_month_ends, uk_today
from schemes.rescoring.schedule import open_day
from schemes.rescoring.worker import CHUNK, rescore_next
from schemes.store import store
from scoring.engine.counting_accounts import STALE_AFTER
from tests.records import HEALTHY, STRUGGLING, accounts, batch_of, no_starting_plan, person

#: More groups than a chunk holds, because the daily round queues one row for each. Ten have a subsidiary.
PARENTS = [f"P{number:03d}" for number in range(CHUNK + 10)]
SUBSIDIARIES = {f"{parent}S": parent for parent in PARENTS[::26]}
EVERYONE = sorted([*PARENTS, *SUBSIDIARIES])
#: Each trustee's employers. The second has few enough for an email to name them all.
EMPLOYERS = {"all@example.com": EVERYONE, "few@example.com": [*EVERYONE[:2], *EVERYONE[-2:]]}
[MONTH_END] = last_month_ends(1, uk_today())


def name(reference):
    return f"Example {reference} Limited"


def build():
    """Scores the book ten days before the last month end, and returns an admin's API token.

    All of its accounts have since become overdue.
    """
    call_command("migrate", verbosity=0)
    then = MONTH_END - timedelta(days=10)
    with time_machine.travel(datetime.combine(then, time(12), UTC)):
        period_end = then - STALE_AFTER + timedelta(days=5)
        dates = {"period_end": period_end, "filed_on": period_end + timedelta(days=100)}
        batch = batch_of(
            entities=[
                {"reference": each, "name": name(each), "parent": SUBSIDIARIES.get(each)} for each in EVERYONE
            ],
            accounts=[{"reference": each, **dates, **HEALTHY} for each in EVERYONE],
            employers=[
                {"scheme": f"S{number}", "reference": each, "members": 10}
                for number, references in enumerate(EMPLOYERS.values())
                for each in references
            ],
        )
        with no_starting_plan():
            store(batch, reason="Test data")
        _score()
    for number, email in enumerate(EMPLOYERS):
        person(email, "trustee", scheme=f"S{number}")
    return tokens.issue(person("admin@example.com", is_staff=True), "Faults")


def catch_up():
    """Its trustees have heard, and forgotten, that the accounts are overdue."""
    open_day()
    _score()
    Alert.objects.all().delete()


def _score():
    while rescore_next():
        pass


def worse_accounts(references, **figures):
    """A CSV file that moves each one's score, and restates its last few month ends."""
    rows = [accounts(each, STRUGGLING | figures, ended=200, filed=70) for each in references]
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0])
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()
