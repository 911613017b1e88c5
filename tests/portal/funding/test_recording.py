import re

import pytest
from django.urls import reverse

from schemes.intake.files import read_paths
from schemes.models import Change, Valuation
from schemes.month_ends import uk_today
from schemes.store import store
from schemes.store.export import export_workbook
from tests.portal.funding.steps import value
from tests.records import days_ago

ADD = "/schemes/ALPHA/funding/add/"
TYPED = {"basis": "technical_provisions", "assets": "£44m", "liabilities": "50,000,000"}


def submit(client, address, **typed):
    shown = {field.name: field.value() or "" for field in client.get(address).context["form"]}
    return client.post(address, shown | typed, follow=True)


@pytest.mark.parametrize("role", ["trustee", "delegate"])
def test_a_valuation_is_recorded_with_its_author(as_, people, role):
    page = submit(as_(role), ADD, valued_on=days_ago(50), **TYPED)
    assert "a deficit of £6m" in page.text
    assert Valuation.objects.get().yearly_contributions is None
    assert Change.objects.get(table="valuations").change_set.actor == getattr(people, role)


@pytest.mark.parametrize(
    ("name", "typed"), [("valued_on", "2190-01-01"), ("liabilities", "50"), ("assets", "-1"), ("basis", "")]
)
def test_a_slip_is_refused_beside_its_box(as_, name, typed):
    page = submit(as_("trustee"), ADD, **TYPED | {"valued_on": days_ago(50), name: typed})
    assert list(page.context["form"].errors) == [name]


def test_one_can_be_changed_moved_and_removed(as_):
    value()
    for typed in ({"assets": "40,000,000"}, {"valued_on": days_ago(7)}):
        submit(as_("trustee"), reverse("valuation_edit", args=["ALPHA", Valuation.objects.get().pk]), **typed)
    held = Valuation.objects.get()
    assert (held.assets, held.valued_on) == (40_000_000, days_ago(7))
    submit(as_("trustee"), reverse("valuation_edit", args=["ALPHA", held.pk]), remove="")
    assert not Valuation.objects.exists()


def test_another_schemes_valuation_is_out_of_reach(as_):
    value(scheme="BETA")
    address = reverse("valuation_edit", args=["ALPHA", Valuation.objects.get().pk])
    assert as_("trustee").post(address, {"remove": ""}).status_code == 404


@pytest.mark.usefixtures("book")
def test_an_export_reads_back(tmp_path):
    value(paid=0)
    value(paid=None, basis="buy-out")
    (path := tmp_path / "export.xlsx").write_bytes(export_workbook())
    assert store(read_paths([path], uk_today()), reason="Again").counts["valuations", "unchanged"] == 2


def tick(page):
    return re.search(r'name="vouched"[^>]* value="([^"]+)"', page.text)[1]


@pytest.mark.parametrize(
    ("typed", "queried"),
    [
        ({"assets": "440,000,000"}, {"assets"}),
        ({"assets": "44"}, {"assets"}),
        ({"yearly_contributions": "2"}, {"yearly_contributions"}),
        ({"yearly_contributions": "2,000"}, {"yearly_contributions"}),
        ({"yearly_contributions": "30m"}, {"yearly_contributions"}),
        ({"assets": "44,000", "liabilities": "50,000"}, {"liabilities"}),
    ],
)
def test_an_unlikely_figure_is_saved_only_once_it_is_vouched_for(as_, typed, queried):
    client, typed = as_("trustee"), TYPED | {"valued_on": days_ago(50)} | typed
    page = submit(client, ADD, **typed)
    assert (set(page.context["form"].errors), Valuation.objects.exists()) == (queried, False)

    submit(client, ADD, **typed, vouched=tick(page))
    assert "vouched for" in Change.objects.get(table="valuations").change_set.reason


def test_a_jump_from_the_last_valuation_is_queried_and_a_tick_covers_only_the_figures_seen(as_):
    value()
    client, typed = as_("trustee"), TYPED | {"valued_on": days_ago(5), "assets": "4.4m", "liabilities": "5m"}
    page = submit(client, ADD, **typed)
    assert "is far from the £50m" in page.context["form"].errors["liabilities"][0]

    submit(client, ADD, **typed | {"assets": "44m"}, vouched=tick(page))
    assert Valuation.objects.count() == 1


def test_a_slip_can_be_put_right_or_removed_without_a_query(as_):
    value(deficit=-325_000_000)
    value(deficit=-325_000_000, ago=400)
    new, old = (
        reverse("valuation_edit", args=["ALPHA", each.pk]) for each in Valuation.objects.order_by("pk")
    )
    submit(as_("trustee"), old, remove="")
    submit(as_("trustee"), new, assets="37.5m")
    assert Valuation.objects.get().assets == 37_500_000
