import pytest

from portal.ui.returning import way_back
from schemes.models import Employer
from tests.records import load


@pytest.mark.parametrize(
    ("given", "back"),
    [
        ("http://testserver/schemes/ALPHA/?page=2", "/schemes/ALPHA/?page=2"),
        ("/entities/A%20B/", "/entities/A%20B/"),
        ("https://example.com/schemes/ALPHA/", ""),
        ("//example.com/", ""),
        ("////example.com/", ""),
        ("javascript:/", "/"),
        ("http://[", ""),
        ("/staff/edit/employers/1/", ""),
        ("/nowhere/", ""),
        ("", ""),
    ],
)
def test_the_way_back_is_only_ever_one_of_the_portals_places(rf, given, back):
    assert way_back(rf.get("/form/", headers={"Referer": given})) == back
    assert way_back(rf.post("/form/", {"next": given})) == back


def test_a_form_leads_back_to_where_it_was_opened_from(as_):
    admin, url = as_("admin"), "/staff/add/employers/?reference=YARD"
    page = admin.get(url, headers={"Referer": "http://testserver/entities/YARD/"}).text
    assert '<input type="hidden" name="next" value="/entities/YARD/">' in page
    assert '<a href="/entities/YARD/">Cancel</a>' in page
    typed = {"scheme": "BETA", "reference": "TOP", "next": "/entities/YARD/"}
    assert admin.post(url, typed).url == "/entities/YARD/"
    assert Employer.objects.filter(scheme="BETA", entity="TOP").exists()


def test_rarely_needed_fields_are_folded_away_until_one_is_used(as_):
    admin, url = as_("admin"), "/staff/edit/entities/MILL/"
    load(entities=[{"reference": "MILL", "charges_known": True}])
    shown, _, folded = admin.get(url).text.partition('<details class="field">')
    assert ('name="parent"' in shown, "Pinned scorecard" in folded) == (True, True)
    assert '<details class="field" open' in admin.post(url, {"scorecard": "99", "reason": "Trying"}).text
