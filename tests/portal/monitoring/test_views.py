import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.events.notes import add_note
from portal.monitoring.models import Breach, LogEntry, Trigger
from tests.portal.monitoring.steps import ACTIONS, decide, file_accounts, watch
from tests.records import accounts, days_ago, load

PLAN = "/schemes/ALPHA/monitoring/"
ADD_CASH = f"{PLAN}triggers/add/?indicator=cash"
CASH = {"basis": "level", "amber": "£1,000,000", "red": "500000", **ACTIONS}


@pytest.fixture
def breach(people):
    watch()
    file_accounts(cash=900_000)
    return Breach.objects.get()


def decision(text="We met them.", revision=1, days=0):
    return {"decision": text, "decided_by": "The board", "decided_on": days_ago(days), "revision": revision}


def test_only_the_schemes_people_reach_its_plan(as_, breach):
    tails = ["", "log/", "breaches/", f"breaches/{breach.pk}/", "triggers/add/"]
    tails += ["triggers/add/?indicator=band", f"triggers/{Trigger.objects.get().pk}/"]
    paths = [*(PLAN + tail for tail in tails), "/schemes/ALPHA/report/"]
    for role in ("trustee", "delegate", "admin"):
        client = as_(role)
        assert {client.get(path).status_code for path in paths} == {200}
    for role in ("employer", "outsider"):
        client = as_(role)
        assert {client.get(path).status_code for path in paths} == {404}
        assert {client.post(path, decision() | {"remove": ""}).status_code for path in paths} == {404}
    for tail in (tails[3], tails[6]):
        assert as_("outsider").get(f"/schemes/BETA/monitoring/{tail}").status_code == 404


def test_one_click_adopts_the_starting_set_and_a_second_adds_nothing(as_):
    client = as_("delegate")
    assert "Use this starting set" in client.get(PLAN).text
    client.post(PLAN)
    page = client.post(PLAN, follow=True).text

    assert Trigger.objects.count() == LogEntry.objects.filter(actor="delegate@example.com").count() == 7
    assert "£2m" in page
    assert "Cannot be checked" in page
    for trigger in Trigger.objects.all():
        trigger.full_clean()


def test_a_trigger_is_added_changed_and_removed(as_):
    client = as_("trustee")
    client.post(ADD_CASH, CASH | {"entity": "MILL"})
    trigger = Trigger.objects.get(entity="MILL", amber=1_000_000)
    assert "already exists" in client.post(ADD_CASH, CASH | {"entity": "MILL"}).text

    path = f"{PLAN}triggers/{trigger.pk}/"
    assert 'value="1,000,000"' in client.get(path).text
    client.post(path, CASH | {"basis": "fall", "amber": "25%", "red": "50"})
    assert Trigger.objects.get().amber_rule == "a fall of 25% or more"

    client.post(path, {"remove": ""})
    assert not Trigger.objects.exists()
    assert "Removed the cash trigger for Millrace Paper" in client.get(f"{PLAN}log/").text


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"red": "2,000,000"}, "Red must be worse than amber"),
        ({"amber": "1,5"}, "Enter a number"),
        ({"amber": "nan"}, "Enter a number"),
        ({"amber": "25%", "red": "10"}, "This looks like a fall"),
        ({"red_action": " "}, "required"),
        ({"entity": "YARD"}, "valid choice"),
    ],
)
def test_a_bad_trigger_is_explained_and_not_stored(as_, change, message):
    assert message in as_("trustee").post(ADD_CASH, CASH | change).text
    assert not Trigger.objects.exists()


def test_a_breach_heads_the_scheme_page_until_it_is_decided(as_, breach):
    client = as_("trustee")
    page = client.get("/schemes/ALPHA/").text
    assert "1 trigger breach needs your decision" in page.split('worklist">')[1].split("</li>")[0]
    assert "not in the future" in client.post(breach.get_absolute_url(), decision(days=-1)).text

    page = client.post(breach.get_absolute_url(), decision("<b>Met</b>"), follow=True).text
    assert "needs your decision" not in page
    page = client.get(f"{PLAN}breaches/").text
    assert "&lt;b&gt;Met" in page
    assert "Recorded by trustee@example.com" in page


def test_a_second_decision_does_not_overwrite_the_first_and_is_not_lost(as_, breach):
    as_("trustee").post(breach.get_absolute_url(), decision("First"))
    page = as_("delegate").post(breach.get_absolute_url(), decision("My long minute")).text

    assert Breach.objects.get().decision == "First"
    assert "trustee@example.com has already recorded a decision" in page
    assert "My long minute" in page


def test_a_decision_on_amber_does_not_close_a_breach_that_has_since_turned_red(as_, breach):
    client = as_("trustee")
    file_accounts(cash=100)
    page = client.post(breach.get_absolute_url(), decision()).text

    assert Breach.objects.get().is_open
    assert "changed while you were writing" in page
    assert "We met them." in page
    assert 'name="revision" value="2"' in page
    assert client.post(breach.get_absolute_url(), decision(revision=2)).status_code == 302


@pytest.mark.parametrize(
    "path", ["/schemes/ALPHA/", "/schemes/ALPHA/report/", PLAN, f"{PLAN}log/", f"{PLAN}breaches/"]
)
def test_queries_do_not_grow_with_the_companies(as_, breach, path, django_assert_num_queries):
    client = as_("trustee")
    with CaptureQueriesContext(connection) as before:
        client.get(path)
    count = len(before)
    load(
        employers=[{"scheme": "ALPHA", "reference": each} for each in "ABCD"],
        accounts=[accounts(each, cash=1) for each in "ABCD"],
    )
    watch(entity_id="A")

    with django_assert_num_queries(count):
        client.get(path)


def test_the_list_of_schemes_counts_breaches_until_they_are_decided(as_):
    watch(amber=3_000_000)
    assert as_("admin").get("/").text.count("1 trigger breach needs your decision") == 1
    decide()
    assert "needs your decision" not in as_("admin").get("/").text


@pytest.mark.parametrize(
    ("scheme", "severity", "is_named"),
    [("ALPHA", "red", True), ("ALPHA", "amber", False), ("BETA", "red", False)],
)
def test_a_red_event_is_named_although_no_trigger_watches_events(as_, people, scheme, severity, is_named):
    watch()
    add_note(people.trustee, "MILL", scheme, days_ago(1), severity, "The bank has left.")
    assert ("Its score and accounts may not show it." in as_("trustee").get(PLAN).text) == is_named


def test_the_plan_says_when_no_register_is_watched_for_its_events(as_):
    watch()
    assert "The public registers are not being watched" in as_("trustee").get(PLAN).text
