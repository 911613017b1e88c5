import pytest

from schemes.models import ChangeSet, Entity, Ownership, Score
from tests.portal.corrections.steps import as_shown, confirmation, post_and_confirm
from tests.records import STRUGGLING, accounts, days_ago, load, workers

COMPANY, SALE = "/staff/edit/entities/MILL/", "/staff/add/ownership/"
SOLD = {"parent_change": "sold", "sold_on": days_ago(40)}
WRONG = {"parent_change": "wrong"}


@pytest.fixture
def staff(as_):
    return as_("admin")


def change(staff, **typed):
    with workers():
        return post_and_confirm(staff, COMPANY, as_shown(staff, COMPANY) | {"reason": "Told so"} | typed)


def owners():
    sales = Ownership.objects.filter(entity="MILL").order_by("owned_from").values_list("owner", flat=True)
    return [Entity.objects.get(pk="MILL").parent_id, *sales]


def restated():
    return set(Score.objects.live().filter(entity="MILL", is_restated=True).values_list("on", flat=True))


def test_a_sale_leaves_the_months_before_it_alone(staff):
    change(staff, parent="Riverbank Finance", **SOLD)
    assert owners() == ["TOP", "BANK"]
    assert min(restated()) >= days_ago(40)


def test_a_wrong_record_is_corrected_for_all_history_and_the_preview_says_so(staff):
    typed = as_shown(staff, COMPANY) | {"parent": "BANK", "reason": "Told so"} | WRONG
    assert "corrected for all history" in staff.post(COMPANY, typed).text
    assert owners() == ["TOP"]
    change(staff, **typed)
    assert (owners(), len(restated())) == (["BANK"], 12)


def test_after_a_sale_the_form_shows_and_corrects_the_owner_in_force(staff):
    change(staff, parent="BANK", **SOLD)
    assert as_shown(staff, COMPANY)["parent"] == "Riverbank Finance (BANK)"
    change(staff, name="Renamed")
    assert owners() == ["TOP", "BANK"]
    change(staff, parent="YARD", **WRONG)
    assert owners() == ["TOP", "YARD"]


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"parent": "BANK"}, "parent_change"),
        ({"parent": ""}, "parent_change"),
        ({"parent": "BANK", "parent_change": "sold"}, "sold_on"),
        ({"parent": "BANK", "sold_on": days_ago(1)} | WRONG, "sold_on"),
        (SOLD, "parent"),
        ({"parent": "MILL"} | SOLD, "parent"),
        ({"parent": "Nobody Ltd"} | WRONG, "match"),
        ({"parent": "a/b ( [ \\"} | WRONG, "match"),
        ({"parent": "Nobody", "match": "/new", "new_reference": "N"} | WRONG, "new_name"),
        (
            {"parent": "Nobody", "match": "/new", "new_name": "N", "new_reference": "a/b"} | WRONG,
            "new_reference",
        ),
    ],
)
def test_an_unclear_change_of_parent_is_questioned(staff, typed, field):
    count = ChangeSet.objects.count()
    assert change(staff, **typed).context["form"].errors.keys() == {field}
    assert ChangeSet.objects.count() == count


@pytest.mark.parametrize(
    "typed", ["1234567", "riverside holdings ltd.", "Riverside Holdings Ltd. (01234567)"]
)
def test_an_exact_number_or_name_is_taken_and_makes_no_duplicate(staff, typed):
    load(entities=[{"reference": "01234567", "name": "Riverside Holdings Ltd."}])
    change(staff, parent=typed, **WRONG)
    assert (owners(), Entity.objects.count()) == (["01234567"], 5)


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("river", ["BANK", "TWIN"]), ("Riverbank Finance", ["BANK", "TWIN"]), ("Yardarm Boats Ltd", ["YARD"])],
)
def test_anything_less_offers_the_matches(staff, typed, offered):
    load(entities=[{"reference": "TWIN", "name": "Riverbank Finance"}])
    choices = change(staff, parent=typed, **WRONG).context["form"].fields["match"].choices
    assert [value for value, _ in choices] == [*offered, "/new"]
    change(staff, parent=typed, match=offered[-1], **WRONG)
    assert owners() == offered[-1:]


def test_a_nameless_duplicate_is_not_taken_for_the_company_whose_name_it_bears(staff):
    load(entities=[{"reference": "YARD", "parent": "Riverbank Finance"}])
    assert "match" in change(staff, parent="Riverbank Finance", **WRONG).context["form"].errors


def test_a_parent_is_created_only_on_purpose(staff):
    change(staff, parent="Newco", match="/new", new_name="Newco Ltd", new_reference="7654321", **SOLD)
    assert (owners(), Entity.objects.get(pk="07654321").name) == (["TOP", "07654321"], "Newco Ltd")


@pytest.mark.parametrize(
    ("name", "reference"),
    [("RIVERBANK FINANCE P.L.C.", "NEW"), ("Other", "bank"), ("Other", "Riverbank Finance")],
)
def test_a_company_that_is_held_cannot_be_created_again(staff, name, reference):
    page = change(staff, parent="x", match="/new", new_name=name, new_reference=reference, **WRONG)
    assert "already holds Riverbank Finance (BANK)" in page.text
    assert Entity.objects.count() == 4


def test_a_change_of_owner_is_added_changed_and_removed_each_after_a_preview(staff):
    def confirm(address, typed):
        before = owners()
        agreed = confirmation(staff.post(address, typed))
        assert owners() == before
        assert staff.post(address, typed | agreed).status_code == 302
        return owners()

    sale = {"reference": "MILL", "owner": "Riverbank Finance", "owned_from": days_ago(-30)}
    assert confirm(SALE, sale) == ["TOP", "BANK"]
    pk = Ownership.objects.get().pk
    assert confirm(f"/staff/edit/ownership/{pk}/", {"owner": "", "reason": "A buy-out"}) == ["TOP", None]
    assert confirm(f"/staff/remove/ownership/{pk}/", {"reason": "Called off"}) == ["TOP"]


@pytest.mark.parametrize(
    ("reference", "owner", "words"), [("MILL", "TOP", "nothing would"), ("TOP", "MILL", "loop")]
)
def test_a_sale_to_its_owner_or_its_subsidiary_is_refused(staff, reference, owner, words):
    page = staff.post(SALE, {"reference": reference, "owner": owner, "owned_from": days_ago(9)})
    assert words in page.context["form"].errors["owner"][0]


def test_a_confirmation_holds_only_for_what_was_previewed(staff):
    sale = {"reference": "MILL", "owner": "BANK", "owned_from": days_ago(40)}
    agreed = confirmation(staff.post(SALE, sale))
    assert "since the last preview" in staff.post(SALE, sale | agreed | {"owner": "YARD"}).text
    load(accounts=[accounts("MILL", STRUGGLING)])
    assert "since the last preview" in staff.post(SALE, sale | agreed).text
    assert owners() == ["TOP"]
