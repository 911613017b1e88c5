"""The plan that a new scheme starts with, the board's agreement, and copies."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.access.models import Membership
from portal.monitoring import plans
from portal.monitoring.models import Agreement, Breach, LogEntry, Trigger
from schemes.models import Scheme
from schemes.store import Edit, correct, store
from schemes.store.previews import effects_of
from tests.portal.monitoring.steps import log, watch
from tests.records import STRUGGLING, accounts, batch_of, days_ago, load

COPY = "/schemes/ALPHA/monitoring/copy/"
NEW = "/schemes/NEW/monitoring/"


def unagreed():
    return plans.unagreed(Scheme.objects.all())


def test_a_new_scheme_is_watched_at_once_and_old_ones_are_left_alone(people, mailoutbox):
    load(accounts=[accounts("YARD", STRUGGLING, ended=185, filed=30)])
    mailoutbox.clear()
    load(
        starting_plan=True,
        schemes=[{"scheme": "ALPHA", "name": "Renamed"}, {"scheme": "NAMED"}],
        employers=[{"scheme": "NEW", "reference": "YARD"}],
    )

    assert unagreed() == {"NAMED", "NEW"}
    assert Trigger.objects.count() == 14
    assert Breach.objects.open().filter(scheme="NEW", indicator="cash").exists()
    assert not mailoutbox
    for trigger in Trigger.objects.all():
        trigger.full_clean()


def test_a_scheme_added_as_a_correction_gets_it_too(db):
    correct([Edit("schemes", None, {"scheme": "NEW", "name": "New Scheme"})], reason="A new client")

    assert unagreed() == {"NEW"}


def test_a_dry_run_or_a_preview_leaves_nothing(db):
    store(batch_of(schemes=[{"scheme": "NEW"}]), reason="Trial", dry_run=True)
    effects_of(lambda: store(batch_of(schemes=[{"scheme": "NEW"}]), reason="Trial"))

    assert not any(each.objects.exists() for each in (Trigger, Agreement, LogEntry))


def test_many_new_schemes_take_no_more_queries_than_one(book):
    counts = []
    for size in (1, 40):
        with CaptureQueriesContext(connection) as queries:
            load(starting_plan=True, schemes=[{"scheme": f"S{size}-{n}"} for n in range(size)])
        counts.append(sum("monitoring_" in each["sql"] for each in queries))

    assert counts[0] == counts[1]
    assert len(unagreed()) == 41


def test_the_boards_agreement_is_recorded_once(as_):
    load(starting_plan=True, schemes=[{"scheme": "NEW"}])
    client = as_("admin")
    assert "has not yet agreed this plan" in client.get(NEW).text
    assert "not in the future" in client.post(NEW, {"agreed_on": days_ago(-1)}).text
    assert as_("outsider").post(NEW, {"agreed_on": days_ago(1)}).status_code == 404
    assert unagreed() == {"NEW"}

    assert "The board agreed the plan on" in client.post(NEW, {"agreed_on": days_ago(2)}, follow=True).text
    assert "already been recorded" in client.post(NEW, {"agreed_on": days_ago(1)}, follow=True).text
    assert Agreement.objects.get().agreed_on == days_ago(2)
    assert not unagreed()
    assert sum(each.startswith("The board agreed") for each in log()) == 1


@pytest.fixture
def second_scheme(people):
    """The trustee's, with the starting plan, agreed. It has MILL but not BANK."""
    load(starting_plan=True, employers=[{"scheme": "NEW", "reference": "MILL"}])
    Membership.objects.create(user=people.trustee, role="trustee", scheme_id="NEW")
    scheme = Scheme.objects.get(pk="NEW")
    plans.agree(scheme, people.trustee, days_ago(1))
    return scheme


def test_a_copy_replaces_the_plan_and_awaits_agreement(as_, second_scheme):
    watch()
    watch(amber=3_000_000, entity_id="MILL")
    watch(entity_id="BANK")
    client = as_("trustee")
    assert "Replaces the plan that its board agreed: 7 triggers." in client.get(COPY).text
    client.post(COPY, {"schemes": ["NEW"]})

    assert {each.entity_id for each in second_scheme.triggers.all()} == {None, "MILL"}
    assert second_scheme.triggers.count() == 2
    assert unagreed() == {"NEW"}
    breach = second_scheme.breaches.open().get(indicator="cash")
    assert "only suggestions" in client.get(breach.get_absolute_url()).text
    entry = second_scheme.monitoring_log.get(text__startswith="Copied").text
    assert "It replaced:" in entry
    assert "Alpha" not in entry
    assert "Riverbank" not in entry


def test_a_plan_goes_only_to_schemes_that_the_person_may_change(as_, second_scheme):
    watch()
    client = as_("trustee")
    assert "Beta" not in client.get(COPY).text + client.get(COPY, {"q": "B"}).text
    assert "valid choice" in client.post(COPY, {"schemes": ["NEW", "BETA"]}).text
    assert as_("outsider").post(COPY, {"schemes": ["BETA"]}).status_code == 404
    assert Trigger.objects.count() == 8


def test_a_plan_is_never_replaced_by_nothing(as_, second_scheme):
    client = as_("trustee")
    assert "no plan to copy" in client.post(COPY, {"schemes": ["NEW"]}).text
    watch(entity_id="BANK")
    assert "nothing was copied" in client.post(COPY, {"schemes": ["NEW"]}).text
    assert second_scheme.triggers.count() == 7
