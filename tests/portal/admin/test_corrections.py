import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from schemes.models import Accounts, Change, ChangeSet, Employer, Entity
from tests.portal.admin.steps import as_shown, submit, url
from tests.records import accounts, current, load, workers


@pytest.fixture
def staff(as_):
    return as_("admin")


def errors(response):
    return str(response.context["form"].errors)


def test_changing_accounts_stores_a_correction_beside_the_original_and_rescores(staff, people):
    original, before = Accounts.objects.get(entity="MILL"), current("MILL").probability
    with workers():
        submit(staff, url(original), cash="1,000")
    sets = Accounts.objects.live().filter(entity="MILL")
    assert dict(sets.values_list("source", "cash")) == {"companies_house": 2_000_000, "correction": 1000}
    assert current("MILL").probability != before
    change_set = ChangeSet.objects.latest("pk")
    assert (change_set.actor, change_set.reason) == (people.admin, "Checked against the filing")
    listed = staff.get("/admin/schemes/accounts/?q=millrace").context["cl"].result_list
    assert [each.status for each in listed] == ["In use", "Lost to: Correction"]


def test_an_assumed_filing_date_stays_assumed(staff):
    load(accounts=[accounts("BANK", filed=None)])
    submit(staff, url(Accounts.objects.get(entity="BANK")), cash="5")
    assert Accounts.objects.get(entity="BANK", source="correction").filed_on_assumed


def test_sets_that_lost_or_were_replaced_are_read_only(staff):
    lost = Accounts.objects.get(entity="MILL")
    opened = as_shown(staff, url(lost)) | {"reason": "Late", "cash": "3"}
    submit(staff, url(lost), cash="1")
    replaced = Accounts.objects.get(source="correction")
    submit(staff, url(replaced), cash="2")
    count = Change.objects.count()
    for each in (lost, replaced):
        page = staff.post(url(each), opened).text
        assert "Nothing was saved" in page
        assert "Open the set in use" in page
        assert 'type="submit"' not in page
        staff.post(url(each, "delete"), {"reason": "Gone"})
    assert Change.objects.count() == count


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"reason": " ", "name": "New"}, "Say why"),
        ({"parent": "MILL"}, "MILL"),
        ({"parent": "NOBODY"}, "valid choice"),
        ({"scorecard": "99", "scorecard_reason": "Why not"}, "scorecard"),
        ({"insolvent_on": "soon"}, "valid date"),
        ({"name": "x" * 300}, "name"),
        ({"seen": "nonsense"}, "out of date"),
    ],
)
def test_a_refusal_is_shown_on_the_form(staff, typed, message):
    count = Change.objects.count()
    assert message in errors(submit(staff, url(Entity.objects.get(pk="TOP")), **typed))
    assert Change.objects.count() == count


@pytest.mark.parametrize("page", ["change", "delete"])
def test_two_people_cannot_overwrite_each_other(staff, page):
    link = Employer.objects.get(entity="MILL")
    opened = as_shown(staff, url(link, page))
    submit(staff, url(link), members="7")
    response = staff.post(url(link, page), opened | {"members": "9", "reason": "Mine"})
    assert "changed in the meantime, to 7" in errors(response)
    assert Employer.objects.get(entity="MILL").members == 7


def test_adding_what_is_already_recorded_is_refused(staff):
    response = submit(staff, "/admin/schemes/employer/add/", scheme="ALPHA", reference="MILL", members="1")
    assert "already recorded" in errors(response)


def test_history_is_the_audit_log(staff):
    response = staff.get(url(Employer.objects.get(entity="MILL"), "history"))
    assert response.url == "/staff/audit/?company=MILL&scheme=ALPHA&record=employers"


def test_companies_are_suggested_and_never_all_listed(staff):
    assert "Yardarm" not in staff.get(url(Entity.objects.get(pk="MILL"))).text
    field = {"app_label": "schemes", "model_name": "entity", "field_name": "parent"}
    found = staff.get("/admin/autocomplete/", field | {"term": "yard"}).json()["results"]
    assert found == [{"id": "YARD", "text": "Yardarm Boats (YARD)"}]


def test_lists_take_no_more_queries_for_more_records(staff):
    def queries():
        with CaptureQueriesContext(connection) as made:
            for model in ("entity", "accounts", "employer"):
                assert staff.get(f"/admin/schemes/{model}/").status_code == 200
        return len(made)

    few = queries()
    load(
        entities=[{"reference": f"E{n}", "parent": "TOP"} for n in range(5)],
        accounts=[accounts(f"E{n}") for n in range(5)],
        employers=[{"scheme": "BETA", "reference": f"E{n}"} for n in range(5)],
    )
    assert queries() == few
