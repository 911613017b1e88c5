import pytest

from schemes.models import Entity, Ownership
from tests.portal.cases.steps import act, adding, latest, raise_
from tests.records import days_ago, load

SOLD = {"parent_change": "sold", "sold_on": days_ago(40)}


def test_a_trustee_is_asked_whether_it_was_sold(as_):
    assert raise_(as_("trustee"), "parent/", parent="BANK").context["form"].errors.keys() == {"parent_change"}


def test_a_sale_is_stored_with_its_date_once_accepted(as_):
    raise_(as_("trustee"), "parent/", parent="Riverbank Finance", **SOLD)
    assert "Sold to Riverbank Finance on" in as_("trustee").get(latest().get_absolute_url()).text
    assert not Ownership.objects.exists()
    act(as_("admin"), "accept")
    assert Ownership.objects.values_list("owner", "owned_from").get() == ("BANK", days_ago(40))
    assert Entity.objects.get(pk="MILL").parent_id == "TOP"


def test_a_correction_is_to_the_owner_in_force(as_):
    load(ownership=[{"reference": "MILL", "owner": "YARD", "owned_from": days_ago(40)}])
    assert "is held as Yardarm Boats" in as_("trustee").get("/entities/MILL/help/parent/").text
    raise_(as_("trustee"), "parent/", parent="BANK", parent_change="wrong")
    act(as_("admin"), "accept")
    assert (Entity.objects.get(pk="MILL").parent_id, Ownership.objects.get().owner_id) == ("TOP", "BANK")


@pytest.mark.parametrize("typed", ["YARD", "Yardarm Boats", "boats", "Yardarm Boats (YARD)"])
def test_the_search_finds_nothing_that_the_trustee_may_not_see(as_, typed):
    form = raise_(as_("trustee"), "parent/", parent=typed, match="YARD", **SOLD).context["form"]
    assert [value for value, _ in form.fields["match"].choices] == ["/new"]
    assert "No company matches" in form.errors["match"][0]


def test_a_hidden_company_given_by_number_is_neither_revealed_nor_duplicated(as_):
    raise_(as_("trustee"), "parent/", **adding("The boat people", "YARD"), **SOLD)
    url = latest().get_absolute_url()
    assert "Yardarm" not in as_("trustee").get(url).text
    assert "Sold to Yardarm Boats" in as_("admin").get(url).text
    act(as_("admin"), "accept")
    assert (Ownership.objects.get().owner.name, Entity.objects.count()) == ("Yardarm Boats", 4)


def test_a_hidden_company_given_by_name_cannot_be_accepted_as_a_new_one(as_):
    raise_(as_("trustee"), "parent/", **adding("Yardarm Boats Ltd", "BOATS"), **SOLD)
    assert "already holds Yardarm Boats (YARD)" in act(as_("admin"), "accept").text
    assert (latest().is_open, Entity.objects.count()) == (True, 4)
