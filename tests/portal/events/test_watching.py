from datetime import timedelta

import pytest
from django.utils import timezone

from portal.api import tokens
from schemes.companies_house.models import Check
from scoring.wording import day
from tests.portal.events.steps import read
from tests.records import days_ago, load

OWN, OWNER = "00000001", "00000002"
PAGES = [f"/entities/{OWN}/", f"/entities/{OWN}/events/", "/schemes/ALPHA/"]


@pytest.fixture
def checked(book, monkeypatch):
    monkeypatch.setattr("schemes.companies_house.watching.is_configured", lambda: True)
    load(
        entities=[
            {"reference": OWNER, "name": "Upper"},
            {"reference": OWN, "name": "Lower", "parent": OWNER},
        ],
        employers=[{"scheme": "ALPHA", "reference": OWN}],
    )

    def last(reference, days):
        at = timezone.now() - timedelta(days=days)
        Check.objects.update_or_create(entity_id=reference, defaults={"checked_at": at})
        return day(timezone.localdate(at))

    last(OWN, 0)
    last(OWNER, 0)
    return last


@pytest.mark.parametrize("path", PAGES)
@pytest.mark.parametrize(("reference", "name"), [(OWN, "Lower"), (OWNER, "Upper (an owner)")])
def test_trustees_see_that_nobody_has_been_watching_and_since_when(as_, checked, path, reference, name):
    assert "Nobody has" not in read(as_("trustee"), path)
    since = checked(reference, 9)

    assert f"Nobody has been watching Companies House for {name} since {since}." in read(as_("trustee"), path)
    assert name not in read(as_("outsider"), "/schemes/BETA/")


@pytest.mark.parametrize("path", ["/entities/MILL/", "/entities/MILL/events/", "/schemes/ALPHA/"])
def test_no_events_is_no_all_clear_where_nothing_watches(as_, path):
    assert "registers are not being watched" in read(as_("trustee"), path)


def test_only_the_companies_without_a_number_are_named_as_unwatched(as_, checked):
    assert "watched for Millrace Paper, Riverbank Finance." in read(as_("trustee"), "/schemes/ALPHA/")
    assert "not being watched for" not in read(as_("trustee"), PAGES[0])


ROUTES = [f"entities/{OWN}/events/", f"entities/{OWN}/", f"entities/?search={OWN}"]


@pytest.fixture
def watching(client, people):
    headers = {"Authorization": f"Bearer {tokens.issue(people.trustee, 'Test')}"}
    return lambda route: client.get(f"/api/v1/{route}", headers=headers).json()["watching"]


@pytest.mark.parametrize("route", ROUTES)
def test_a_script_is_told_of_a_lapse(checked, watching, route):
    assert watching(route) == {"is_complete": True, "lapses": [], "unwatched": [], "waiting_accounts": {}}
    checked(OWNER, 9)
    lapse = {"service": "Companies House", "since": str(days_ago(9)), "companies": ["Upper (an owner)"]}
    assert watching(route) == {
        "is_complete": False,
        "lapses": [lapse],
        "unwatched": [],
        "waiting_accounts": {},
    }


@pytest.mark.parametrize("route", ["entities/MILL/events/", "schemes/ALPHA/"])
def test_a_script_is_told_where_nothing_watches(watching, route):
    found = watching(route)
    assert (found["is_complete"], found["unwatched"][0]) == (False, "Millrace Paper")
