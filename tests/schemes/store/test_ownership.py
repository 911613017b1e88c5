import pytest

from schemes.intake.batch import IntakeError
from schemes.models import Entity, Ownership, Score
from schemes.selectors import parents_on
from schemes.store import remove
from tests.recomputing import differences
from tests.records import STRUGGLING, accounts, current, days_ago, load, workers
from tests.schemes.intake.reading import refused, values
from tests.schemes.store.test_figure_corrections import warnings_from


@pytest.fixture
def sold(book):
    load(accounts=[accounts("WEAK", STRUGGLING, consolidated=True)])
    load(ownership=[{"reference": "MILL", "owner": "WEAK", "owned_from": days_ago(100)}])


def test_a_sale_restates_only_the_months_since_its_date(sold):
    months = Score.objects.month_ends().filter(entity="MILL")

    assert {(each.on >= days_ago(100), each.is_restated) for each in months} == {(True, True), (False, False)}
    assert [parents_on(days_ago(n), Entity.objects.all())["MILL"] for n in (101, 100)] == ["TOP", "WEAK"]
    assert differences() == []


def test_a_former_parents_accounts_still_reach_the_months_before_the_sale(sold):
    now = current("MILL")
    load(accounts=[accounts("TOP", STRUGGLING, consolidated=True, filed=5)])

    assert current("MILL") == now
    assert differences() == []


def test_removing_a_sale_parts_the_groups_again(sold):
    with workers():
        remove(Ownership.objects.get(), reason="It fell through")

    assert dict(Entity.objects.filter(pk__in=["MILL", "WEAK"]).values_list("pk", "group_head")) == {
        "MILL": "TOP",
        "WEAK": "WEAK",
    }
    assert not Score.objects.month_ends().exclude(first_band=None).exists()
    assert differences() == []


def test_a_list_of_todays_parents_does_not_backdate_a_sale(sold):
    assert "already says this" in warnings_from(entities=[{"reference": "MILL", "parent": "WEAK"}])
    assert Entity.objects.get(pk="MILL").parent_id == "TOP"


@pytest.mark.parametrize(
    ("table", "row", "words"),
    [
        ("entities", {"parent": "BANK"}, "corrects the parent for all past dates"),
        ("entities", {"parent": "riverbank finance"}, "Use its reference, BANK."),
        ("ownership", {"owner": "TOP", "owned_from": "2020-01-01"}, "the owner that it already had"),
    ],
)
def test_a_link_that_may_mislead_is_warned_of(book, table, row, words):
    assert words in warnings_from(**{table: [{"reference": "MILL", **row}]})


def test_a_sale_that_makes_a_loop_is_refused_at_its_row(book):
    with pytest.raises(
        IntakeError, match=r"ownership\.csv, row 2, column owner: The parent links form a loop"
    ):
        load(ownership=[{"reference": "TOP", "owner": "MILL", "owned_from": days_ago(9)}])
    assert not Ownership.objects.exists()


def test_the_table_is_read_in_everyday_words_and_needs_its_owner_column():
    rows = values("ownership", "Company number,New owner,Date of sale\n1,22,15/11/2020\n2,none,15/11/2020")

    assert [each["owner"] for each in rows] == ["00000022", None]
    assert "Add a column for the owner" in refused("reference,owned_from\n1,2020-11-15")
