import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.what_if.models import Scenario
from schemes.models import Employer
from tests.portal.what_if.browsing import after, boxes, send, url
from tests.records import accounts, load

CHANGES = {"own-cash": "1.5m", "own-debtors": "", "own-charges": "new", "parent-pre_tax_profit": "-9m"}
LIST = "/schemes/ALPHA/scenarios/"


def save(client, scheme="ALPHA", **typed):
    return send(client, CHANGES | {"save": "1", "name": "Lean <year>", "scheme": scheme} | typed)


def can_see(client, address):
    opens = client.get(address).status_code == 200
    assert ("Lean &lt;year&gt;" in client.get(url()).text) == opens
    return opens


def test_a_saved_scenario_opens_with_the_same_result(as_):
    opened = as_("delegate").get(save(as_("trustee")).url)
    assert after(opened) == after(send(as_("trustee"), CHANGES))
    assert opened.context["notes"] == []
    listed = as_("delegate").get(LIST).text
    assert "Lean &lt;year&gt;" in listed
    assert "Newer accounts" not in listed


@pytest.mark.parametrize(
    ("scheme", "readers"), [("ALPHA", {"trustee", "delegate", "admin"}), ("", {"trustee"})]
)
def test_who_sees_a_scenario(as_, people, scheme, readers):
    address = save(as_("trustee"), scheme).url
    assert {role for role in vars(people) if can_see(as_(role), address)} == readers


def test_an_employer_s_user_learns_nothing_of_the_scheme_and_cannot_share_with_it(as_):
    client = as_("employer")
    response = save(client)
    assert "Choose from the list" in response.text
    assert "Alpha Scheme" not in response.text
    assert not Scenario.objects.exists()
    assert client.get(LIST).status_code == as_("outsider").get(LIST).status_code == 404
    assert can_see(client, save(client, "").url)


def test_it_cannot_be_shared_in_a_scheme_that_the_entity_does_not_back(as_):
    assert "Choose from the list" in save(as_("admin"), "BETA").text


@pytest.mark.parametrize("scheme", ["ALPHA", ""])
def test_removal_from_the_scheme_hides_even_one_s_own(as_, people, scheme):
    client = as_("trustee")
    address = save(client, scheme).url
    people.trustee.memberships.all().delete()
    assert not can_see(client, address)


def test_a_scheme_loses_the_scenarios_of_an_entity_that_leaves_it(as_):
    save(as_("trustee"))
    Employer.objects.filter(entity="MILL").delete()
    assert "Lean" not in as_("trustee").get(LIST).text


@pytest.mark.parametrize(
    ("role", "may"), [("trustee", True), ("admin", True), ("delegate", False), ("outsider", False)]
)
def test_only_its_author_or_staff_delete_it(as_, role, may):
    address = save(as_("trustee")).url + "delete/"
    assert as_(role).get(address).status_code == (200 if may else 404)
    assert Scenario.objects.exists()
    as_(role).post(address)
    assert Scenario.objects.exists() != may


@pytest.mark.parametrize(
    ("typed", "message"),
    [({"name": " "}, "Give the scenario a name"), ({"own-turnover": "?"}, "not a number")],
)
def test_a_scenario_with_a_problem_is_not_saved_and_what_was_typed_is_kept(as_, typed, message):
    response = save(as_("trustee"), **typed)
    assert message in response.text
    assert boxes(response)["own-cash"] == "1.5m"
    assert not Scenario.objects.exists()


def test_there_must_be_something_to_save(as_):
    assert "nothing to save" in send(as_("trustee"), {"save": "1", "name": "Same"}).text


def test_newer_accounts_are_announced_and_take_the_same_movements(as_):
    client = as_("trustee")
    address = save(client).url
    load(accounts=[accounts("MILL", ended=185, filed=5, cash=5_000_000)])
    opened = client.get(address)
    assert "Newer accounts have arrived for Millrace Paper" in opened.text
    assert boxes(opened)["own-cash"] == "4,500,000"
    assert "Newer accounts since" in client.get(LIST).text


def test_movements_are_not_carried_into_another_currency_or_to_another_parent(as_):
    client = as_("trustee")
    address = save(client).url
    load(
        entities=[{"reference": "MILL", "parent": "BANK"}],
        accounts=[accounts("MILL", ended=185, filed=5, currency="EUR", exchange_rate=0.9)],
    )
    opened = client.get(address)
    assert boxes(opened)["own-cash"] == "2,000,000"
    assert ["left out" in note for note in opened.context["notes"]] == [True, True]


@pytest.mark.parametrize("address", [LIST, url()])
def test_queries_do_not_grow_with_the_scenarios(as_, address, django_assert_num_queries):
    client = as_("trustee")
    save(client)
    with CaptureQueriesContext(connection) as before:
        client.get(address)
    count = len(before)
    save(as_("delegate"))
    save(as_("admin"))
    with django_assert_num_queries(count):
        client.get(address)
