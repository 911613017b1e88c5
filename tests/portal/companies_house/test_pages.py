import pytest
from django.db import connection
from django.template.loader import render_to_string
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from portal.alerts.models import Alert, Subscription
from schemes.companies_house import rounds
from schemes.companies_house.register import company_number
from schemes.models import Employer, Entity, Guarantee
from tests.records import current, load, workers
from tests.schemes.companies_house.steps import (
    NUMBER,
    case,
    entity,
    file_year,
    listed,
    run,
    run_when_due,
    state,
)


def post(client, name, **data):
    with workers():
        return client.post(reverse(name), data, follow=True).text


def search(client, q, **more):
    return client.get(reverse("registry_search"), {"q": q, **more}).text


@pytest.mark.parametrize(
    ("typed", "number"),
    [("1234567", NUMBER), (" sc 123456", "SC123456"), ("sc4321", "SC004321"), ("3M", None), ("../1", None)],
)
def test_a_number_is_told_from_a_name(typed, number):
    assert company_number(typed) == number


def test_staff_search_by_name_or_number_and_names_stay_text(house, as_):
    house.company(NUMBER, "FORGE & <B>ANVIL</B> LIMITED")
    for q in ("forge & <b>", "1234567"):
        assert "FORGE &amp; &lt;B&gt;ANVIL" in search(as_("admin"), q)
    assert "No company was found" in search(as_("admin"), "7654321")


def test_search_results_are_paged(house, as_):
    for number in range(1, 22):
        house.company(f"{number:08}")
    first, second = (search(as_("admin"), "fictional", page=page) for page in (1, 2))
    assert (first.count('name="number"'), 'rel="next"' in first) == (20, True)
    assert (second.count('name="number"'), 'rel="next"' in second) == (1, False)


@pytest.mark.parametrize(("role", "link"), [("employers", Employer), ("guarantees", Guarantee)])
def test_a_company_added_to_a_scheme_is_fetched_and_scored(house, as_, role, link):
    house.company(NUMBER)
    file_year(house, 2023)
    assert "Added FICTIONAL" in post(as_("admin"), "registry_add", number=NUMBER, scheme="ALPHA", role=role)
    assert link.objects.get(entity=NUMBER).scheme_id == "ALPHA"
    assert current(NUMBER).probability


@pytest.mark.parametrize(
    ("number", "words"), [(NUMBER, "no company with the number"), ("x/y", "not a company number")]
)
def test_a_wrong_number_adds_nothing(house, as_, number, words):
    assert words in post(as_("admin"), "registry_add", number=number, scheme="ALPHA")
    assert Entity.objects.count() == 4


def test_the_daily_check_alerts_trustees(house, people):
    company = listed(house)
    file_year(house, 2023)
    run()
    load(employers=[{"scheme": "ALPHA", "reference": NUMBER}])
    Subscription.objects.filter(user=people.trustee).update(insolvency=True)
    company.profile["company_status"] = "administration"
    company.cases = [case("in-administration", administration_started_on="2025-01-10")]
    run_when_due()
    headlines = (
        Alert.objects.filter(user=people.trustee).order_by("-urgency").values_list("headline", flat=True)
    )
    assert list(headlines) == ["recorded as insolvent", "insolvency step (red)"]


def test_a_bad_key_is_reported_plainly_and_not_shown(house, as_, settings):
    settings.COMPANIES_HOUSE_API_KEY = "wrong-secret"
    for page in (search(as_("admin"), "forge"), as_("admin").get(reverse("registry")).text):
        assert "refused the API key" in page
        assert "wrong-secret" not in page


def test_with_no_key_the_pages_say_how_to_connect(house, as_, settings):
    settings.COMPANIES_HOUSE_API_KEY = ""
    assert "not connected" in search(as_("admin"), "forge")
    assert "not connected" in post(as_("admin"), "registry_add", number=NUMBER)
    assert not house.requests


@pytest.mark.parametrize("button", [{"check": NUMBER}, {"failed": "all"}])
def test_a_failure_is_shown_and_can_be_retried_at_once(house, as_, button):
    listed(house)
    house.fail("/charges", 502, times=3)
    run()
    assert "error 502" in as_("admin").get(reverse("registry"), {"attention": ""}).text
    post(as_("admin"), "registry", **button)
    assert state().checked_at
    assert "Nothing needs attention" in as_("admin").get(reverse("registry"), {"attention": ""}).text


def test_a_number_that_belongs_to_another_name_waits_for_staff(house, as_):
    load(entities=[{"reference": NUMBER, "name": "Harbour Hospice Limited"}])
    house.company(NUMBER)
    run()
    assert (entity().name, entity().charges_known) == ("Harbour Hospice Limited", False)
    assert "belongs to FICTIONAL CASTINGS" in as_("admin").get(reverse("registry")).text
    post(as_("admin"), "registry", confirm=NUMBER)
    assert entity().charges_known


@pytest.mark.parametrize("role", ["trustee", "employer", "outsider"])
def test_only_staff_reach_the_pages(house, as_, role):
    client = as_(role)
    for name in ("registry", "registry_search", "registry_add"):
        assert client.get(reverse(name), {"q": "forge"}).status_code == 404
        assert client.post(reverse(name), {"number": NUMBER}).status_code == 404
    assert not house.requests


def test_an_entity_shows_when_it_was_checked_and_that_accounts_are_overdue(house, people):
    listed(house, accounts={"next_accounts": {"overdue": True, "due_on": "2024-09-30"}})
    run()
    shown, other = (
        render_to_string("companies_house/last_checked.html", {"entity": each, "user": people.trustee})
        for each in (entity(), Entity.objects.get(pk="MILL"))
    )
    assert "Last checked at Companies House on" in shown
    assert "Accounts overdue at Companies House: due 30 September 2024" in shown
    assert "Check now" not in shown
    assert not other.strip()


def test_the_status_page_makes_no_more_queries_for_more_companies(house, as_):
    client, counts = as_("admin"), []
    client.get(reverse("registry"))
    for size in (1, 12):
        load(entities=[{"reference": str(number + 1)} for number in range(size)])
        rounds.enrol()
        with CaptureQueriesContext(connection) as queries:
            client.get(reverse("registry"))
        counts.append(len(queries))
    assert counts[0] == counts[1]
