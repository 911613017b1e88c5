import pytest

from schemes.models import Ownership
from tests.records import accounts, days_ago, load


def sell(reference, days):
    load(
        entities=[
            {"reference": "BUYER", "name": "Buyout <i>Ltd"},
            {"reference": "NEW", "name": "New Sister", "parent": "BUYER"},
        ],
        accounts=[accounts("BUYER", consolidated=True)],
        ownership=[{"reference": reference, "owner": "BUYER", "owned_from": days_ago(days)}],
    )


def group(client, reference):
    found = client.get(f"/entities/{reference}/").context["group"]
    return [each.pk for each, _ in found.owners], [each.pk for each in found.relatives], found.others


def test_after_a_sale_each_group_has_only_its_members_today(as_):
    sell("MILL", 30)

    assert group(as_("admin"), "MILL") == (["BUYER"], ["NEW"], 0)
    assert group(as_("trustee"), "MILL") == (["BUYER"], [], 1)
    assert group(as_("admin"), "YARD") == (["TOP"], [], 0)


def test_a_sale_still_to_come_changes_no_group(as_):
    sell("MILL", -30)

    assert group(as_("admin"), "MILL") == (["TOP"], ["YARD"], 0)
    assert "to be sold by Topmost Holdings" in as_("trustee").get("/entities/MILL/").text


@pytest.mark.parametrize("path", ["/entities/MILL/", "/entities/MILL/records/"])
def test_a_change_of_owner_names_buyer_and_seller_and_only_staff_may_edit_it(as_, path):
    sell("MILL", 30)
    links = ("/add/ownership/?reference=MILL", f"/edit/ownership/{Ownership.objects.get().pk}/")

    page, for_staff = as_("trustee").get(path).text, as_("admin").get(path).text

    assert "sold by Topmost Holdings to Buyout &lt;i&gt;Ltd" in page
    assert not any(each in page for each in (*links, "New Sister"))
    assert all(each in for_staff for each in links)


def test_the_sale_of_its_owner_is_told_too(as_):
    sell("TOP", 30)

    assert "its owner, Topmost Holdings, was sold to Buyout" in as_("trustee").get("/entities/MILL/").text
    assert group(as_("trustee"), "MILL")[0] == ["BUYER", "TOP"]
