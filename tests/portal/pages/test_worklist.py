from datetime import timedelta

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from portal.access.models import Membership
from portal.monitoring.models import Action, Trigger
from portal.pages.worklist import Need
from schemes.companies_house.models import Check
from schemes.month_ends import uk_today
from scoring.wording import day
from tests.portal.events.steps import befall, note
from tests.portal.monitoring.steps import file_accounts, watch
from tests.records import accounts, days_ago, load


def join(user, *schemes):
    for each in schemes:
        Membership.objects.create(user=user, role="trustee", scheme_id=each)


def act(owner, text, due_in, scheme="ALPHA", **columns):
    return Action.objects.create(
        scheme_id=scheme, text=text, owner=owner, due_on=days_ago(-due_in), **columns
    )


def test_home_puts_the_worst_first_across_schemes_and_each_item_leads_somewhere(as_, people):
    join(people.trustee, "BETA")
    load(
        entities=[{"reference": "YARD", "insolvent_on": days_ago(3)}],
        accounts=[accounts("GONE"), accounts("OLD", ended=700, filed=500)],
        employers=[{"scheme": "BETA", "reference": each} for each in ("GONE", "OLD")],
    )
    befall("BANK", "winding_up_petition")
    befall("GONE", "dissolved")
    watch()
    file_accounts(cash=400_000)
    act(people.trustee, "Meet the bank", 5)
    act(people.trustee, "Ask for a forecast", -1)
    act(people.trustee, "Finished", -1, done_on=uk_today())
    client = as_("trustee")

    items = client.get("/").context["worklist"].items

    assert [each.headline for each in items[:5]] == [
        "Yardarm Boats is insolvent",
        "GONE has been dissolved",
        "Riverbank Finance may be in serious trouble",
        "1 trigger breach needs your decision",
        "Overdue: Ask for a forecast",
    ]
    calmer = [each.headline for each in items if not each.is_urgent]
    assert (calmer[0], calmer[-2]) == ("To do: Meet the bank", "OLD has a score that may be wrong")
    assert [each.headline for each in items[-len(calmer) :]] == calmer
    assert items[-1].need in (Need.NO_PLAN, Need.UNAGREED_PLAN)
    assert {client.get(each.url).status_code for each in items} == {200}


def test_an_owners_insolvency_is_urgent(as_):
    load(entities=[{"reference": "TOP", "insolvent_on": days_ago(3)}])

    first = as_("trustee").get("/", follow=True).context["worklist"].items[0]

    assert (first.headline, first.is_urgent) == ("Millrace Paper has an insolvent owner", True)


def test_with_nothing_to_do_it_says_so_and_when_it_last_looked(as_, monkeypatch):
    monkeypatch.setattr("portal.pages.worklist.unagreed", lambda schemes: set())
    watch()

    page = as_("trustee").get("/", follow=True).text

    assert "Nothing on record needs your attention" in page
    assert f"last checked on {day(uk_today())}" in page


def test_what_is_not_being_watched_is_on_the_list(as_, people, monkeypatch):
    monkeypatch.setattr("schemes.companies_house.watching.is_configured", lambda: True)
    load(schemes=[{"scheme": "BARE"}], employers=[{"scheme": "ALPHA", "reference": "00000001"}])
    join(people.trustee, "BARE")
    Trigger.objects.filter(scheme="BARE").delete()
    checked = timezone.now() - timedelta(days=9)
    Check.objects.update_or_create(entity_id="00000001", defaults={"checked_at": checked})

    page = as_("trustee").get("/").text

    assert f"Nobody has checked Companies House since {day(timezone.localdate(checked))}" in page
    assert "BARE has no employers on record" in page
    assert "BARE has no monitoring plan" in page


def test_nothing_of_another_scheme_is_listed(as_, people):
    load(employers=[{"scheme": each, "reference": "MILL"} for each in ("BETA", "GAMMA")])
    join(people.outsider, "GAMMA")
    watch()
    file_accounts(cash=400_000)
    note(people.trustee, text="A secret.")
    act(people.trustee, "A secret task", -1).breaches.set(
        people.trustee.memberships.get().scheme.breaches.all()
    )

    for role, path in (("outsider", "/"), ("outsider", "/entities/MILL/"), ("employer", "/entities/MILL/")):
        page = as_(role).get(path).text
        assert [each for each in ("A secret", "Alpha Scheme", "/schemes/ALPHA/") if each in page] == []
    assert "A secret task" in as_("trustee").get("/entities/MILL/").text


def test_queries_do_not_grow_with_the_list(as_, people, django_assert_num_queries):
    join(people.trustee, "BETA")
    act(people.trustee, "First", 1)
    client = as_("trustee")
    with CaptureQueriesContext(connection) as before:
        client.get("/")
    count, more = len(before), [f"S{number}" for number in range(4)]
    load(employers=[{"scheme": each, "reference": each} for each in more])
    join(people.trustee, *more)
    for each in more:
        act(people.delegate, "Another", -1, scheme=each)
        befall(each, "winding_up_petition")

    with django_assert_num_queries(count):
        client.get("/")
