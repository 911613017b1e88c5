import pytest

from schemes.models import ChangeSet, Employer, Entity
from schemes.selectors.record_types import RECORD_TYPES
from tests.portal.corrections.steps import post_and_confirm
from tests.records import current, workers


@pytest.mark.parametrize("table", RECORD_TYPES)
def test_only_staff_can_add_records(as_, table):
    assert as_("admin").get(f"/staff/add/{table}/", follow=True).status_code == 200
    assert as_("trustee").post(f"/staff/add/{table}/").status_code == 404


def test_a_new_company_can_be_linked_to_a_scheme_in_one_step(as_):
    form = {"scheme": "ALPHA", "reference": "7654321", "members": "1,500"}
    assert "so enter its name" in as_("admin").post("/staff/add/employers/", form).text

    response = as_("admin").post("/staff/add/employers/", form | {"name": "New Ltd"})

    assert response.url == "/schemes/ALPHA/"
    assert Employer.objects.values_list("entity__name", "members").get(entity="07654321") == ("New Ltd", 1500)


@pytest.mark.parametrize(
    ("query", "back"),
    [
        ("scheme=ALPHA", "/schemes/ALPHA/"),
        ("reference=MILL", "/entities/MILL/"),
        ("scheme=a/b", "/staff/upload/"),
    ],
)
def test_adding_can_be_cancelled(as_, query, back):
    assert as_("admin").get(f"/staff/add/employers/?{query}").context["back"].startswith(back)


@pytest.mark.parametrize("key", ["", "made-up"])
@pytest.mark.parametrize("url", ["/staff/add/employers/?scheme=ALPHA", "/staff/schemes/ALPHA/companies/"])
def test_companies_house_is_offered_only_once_it_is_connected(as_, settings, key, url):
    settings.COMPANIES_HOUSE_API_KEY = key
    page = as_("admin").get(url)
    assert ("Search Companies House" in page.text) == bool(key)


def test_adding_cannot_overwrite_what_is_there(as_):
    response = as_("admin").post("/staff/add/entities/", {"reference": "MILL", "name": "Other"})

    assert "already recorded" in response.text
    assert Entity.objects.get(pk="MILL").name == "Millrace Paper"


def test_a_change_needs_a_reason_and_a_pin_needs_its_own(as_, people):
    form = {"name": "Millrace Paper", "parent": "TOP", "scorecard": "2"}
    path = "/staff/edit/entities/MILL/"
    assert "Say why you are making this change" in as_("admin").post(path, form).text
    assert "Say why the scorecard is pinned" in as_("admin").post(path, form | {"reason": "Asked"}).text

    with workers():
        post_and_confirm(as_("admin"), path, form | {"reason": "Asked", "scorecard_reason": "Ring-fenced"})

    assert current("MILL").scorecard == 2
    assert ChangeSet.objects.values_list("actor", "reason").last() == (people.admin.pk, "Asked")


def test_a_parent_loop_is_an_error_on_the_form(as_):
    typed = {"parent": "MILL", "parent_change": "wrong", "reason": "Mistake"}
    response = as_("admin").post("/staff/edit/entities/TOP/", typed)

    assert "loop" in response.context["form"].errors["parent"][0]


def test_removing_an_employer_ends_its_trustees_view_of_it(as_):
    link = Employer.objects.get(entity="MILL")
    assert as_("trustee").post(f"/staff/remove/employers/{link.pk}/", {"reason": "x"}).status_code == 404

    as_("admin").post(f"/staff/remove/employers/{link.pk}/", {"reason": "Left the scheme"})

    assert as_("trustee").get("/entities/MILL/").status_code == 404


def test_two_people_editing_at_once_keep_each_others_work_or_are_told(as_):
    client, path = as_("admin"), "/staff/edit/entities/MILL/"
    shown = {each.name: each.value() for each in client.get(path).context["form"] if each.value()} | {
        "reason": "-"
    }
    client.post(path, shown | {"name": "First"})

    assert "changed in the meantime, to First" in client.post(path, shown | {"name": "Second"}).text
    post_and_confirm(client, path, shown | {"country": "FR"})
    assert Entity.objects.values_list("name", "country").get(pk="MILL") == ("First", "FR")
