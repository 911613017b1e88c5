import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from schemes.models import Accounts, Change, ChangeSet, Employer, Entity
from tests.portal.admin.steps import submit, url
from tests.portal.corrections.steps import as_shown
from tests.records import accounts, current, days_ago, load, workers


@pytest.fixture
def staff(as_):
    return as_("admin")


def errors(response):
    return str(response.context["form"].errors)


def test_changing_accounts_corrects_the_set_in_place_and_rescores(staff, people):
    original, before = Accounts.objects.get(entity="MILL"), current("MILL").probability
    with workers():
        submit(staff, url(original), cash="1,000")
    sets = Accounts.objects.live().filter(entity="MILL")
    assert list(sets.values_list("source", "filed_on", "cash", "corrected")) == [
        ("companies_house", original.filed_on, 1000, {"cash": 2_000_000})
    ]
    assert current("MILL").probability != before
    change_set = ChangeSet.objects.latest("pk")
    assert (change_set.actor, change_set.reason) == (people.admin, "Checked against the filing")
    listed = staff.get("/admin/schemes/accounts/?q=millrace").context["cl"].result_list
    assert [each.status for each in listed] == ["In use, corrected", "Replaced or removed"]


@pytest.mark.parametrize(
    ("loser", "winner", "words"),
    [
        ({}, {"filed": 9}, "Lost to a later filing"),
        ({"source": "voluntary"}, {}, "Lost to a better source: Companies House"),
        ({"accounts_type": "small"}, {"filed": 450}, "Lost to full accounts"),
        ({}, {"source": "voluntary", "consolidated": True}, "Lost to consolidated accounts"),
        ({"consolidated": True}, {"source": "correction"}, "Lost to a correction of the whole set"),
    ],
)
def test_the_list_says_why_a_set_lost(staff, loser, winner, words):
    load(accounts=[accounts("BANK", **loser), accounts("BANK", **winner)])
    listed = staff.get("/admin/schemes/accounts/?q=riverbank").context["cl"].result_list
    assert [each.status for each in listed] == ["In use", words]


def test_a_change_that_moves_a_score_waits_to_be_confirmed(staff):
    address = url(Accounts.objects.get(entity="MILL"))
    page = staff.post(address, as_shown(staff, address) | {"cash": "1", "reason": "Misread"})
    assert "12 restated" in page.text
    assert Accounts.objects.get(entity="MILL").cash == 2_000_000


def test_a_new_parent_is_asked_about_and_a_sale_keeps_its_date(staff):
    address = url(Entity.objects.get(pk="MILL"))
    assert "Say whether it was sold" in errors(submit(staff, address, parent="Riverbank Finance"))
    submit(staff, address, parent="Riverbank Finance", parent_change="sold", sold_on=days_ago(9))
    mill = Entity.objects.get(pk="MILL")
    assert (mill.parent_id, *mill.ownership.values_list("owner", "owned_from")) == (
        "TOP",
        ("BANK", days_ago(9)),
    )


def test_an_assumed_filing_date_stays_assumed(staff):
    load(accounts=[accounts("BANK", filed=None)])
    submit(staff, url(Accounts.objects.get(entity="BANK")), cash="5")
    assert Accounts.objects.live().get(entity="BANK", cash=5).filed_on_assumed


def test_sets_that_lost_or_were_replaced_are_read_only(staff):
    lost = Accounts.objects.get(entity="MILL")
    opened = as_shown(staff, url(lost)) | {"reason": "Late", "cash": "3"}
    load(accounts=[accounts("MILL", filed=9)])
    replaced = Accounts.objects.get(filed_on=days_ago(9))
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
        ({"parent": "MILL", "parent_change": "wrong"}, "loop"),
        ({"parent": "NOBODY"}, "No company matches"),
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
    field = {"app_label": "schemes", "model_name": "charge", "field_name": "entity"}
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
