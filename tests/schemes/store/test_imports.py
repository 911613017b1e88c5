import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from schemes.intake.batch import Batch, IntakeError, Place, Row
from schemes.models import Accounts, Change, ChangeSet, Charge, Employer, Entity, PendingRescore, Scheme
from schemes.store import remove, store
from tests.records import HEALTHY, STRUGGLING, accounts, batch_of, days_ago, load

pytestmark = pytest.mark.django_db


def test_what_is_only_mentioned_comes_to_exist():
    load(entities=[{"reference": "A", "parent": "P"}], employers=[{"scheme": "S", "reference": "B"}])

    assert dict(Entity.objects.values_list("pk", "group_head")) == {"A": "P", "P": "P", "B": "B"}
    assert Scheme.objects.get().pk == "S"


def test_an_entity_can_be_in_several_schemes_in_either_role():
    load(
        employers=[{"scheme": "S1", "reference": "A"}, {"scheme": "S2", "reference": "A"}],
        guarantees=[{"scheme": "S2", "reference": "A"}, {"scheme": "S3", "reference": "A"}],
    )

    entity = Entity.objects.get()
    assert (entity.employments.count(), entity.guarantees.count()) == (2, 2)


def test_loading_the_same_rows_again_changes_nothing():
    tables = {
        "entities": [{"reference": "A", "name": "A Ltd", "credit_model_grade": None}],
        "accounts": [accounts("A"), accounts("A", filed=None, cash=1)],
        "charges": [{"reference": "A", "created_on": days_ago(50)}],
        "ratings": [{"reference": "A", "agency": "sp", "rating": "BB"}],
    }
    load(**tables)

    assert load(**tables).change_set is None
    assert ChangeSet.objects.count() == 1


def test_a_partial_table_changes_only_its_own_columns():
    load(entities=[{"reference": "A", "name": "A Ltd", "parent": "P", "not_for_profit": True}])
    load(entities=[{"reference": "A", "sic_code": "17120"}])

    assert Entity.objects.values_list("name", "parent", "not_for_profit", "sic_code").get(pk="A") == (
        *("A Ltd", "P", True, "17120"),
    )


def test_a_blank_figure_is_stored_as_unknown():
    load(accounts=[accounts("A", cash=None, debtors=0)])

    assert Accounts.objects.values_list("cash", "debtors").get() == (None, 0)


def test_changed_accounts_supersede_and_are_audited():
    load(accounts=[accounts("A")])
    outcome = load(accounts=[accounts("A", cash=5)])

    assert list(Accounts.objects.order_by("pk").values_list("cash", flat=True)) == [HEALTHY["cash"], 5]
    assert Accounts.objects.live().get().cash == 5
    change = outcome.change_set.changes.get()
    assert (change.before["cash"], change.after["cash"]) == (HEALTHY["cash"], 5)


def test_a_set_filed_on_another_day_stands_beside_the_first():
    load(accounts=[accounts("A")])
    load(accounts=[accounts("A", filed=100, cash=5)])

    assert Accounts.objects.live().count() == 2


def test_an_assumed_filing_date_does_not_move_with_each_load(time_machine):
    row = accounts("A", ended=30, filed=None)
    load(accounts=[row])
    first_seen = days_ago(0)
    time_machine.move_to(days_ago(-3))

    assert load(accounts=[row]).change_set is None
    load(accounts=[row | {"cash": 5}])
    assert Accounts.objects.live().get().filed_on == first_seen


def test_a_real_filing_date_replaces_an_assumed_one_for_good():
    load(accounts=[accounts("A", filed=None)])
    load(accounts=[accounts("A", filed=500)])

    assert load(accounts=[accounts("A", filed=None)]).change_set is None
    assert Accounts.objects.live().values_list("filed_on", "filed_on_assumed").get() == (days_ago(500), False)


def test_a_charge_is_updated_when_it_is_satisfied():
    load(charges=[{"reference": "A", "created_on": days_ago(50)}])
    load(charges=[{"reference": "A", "created_on": days_ago(50), "satisfied_on": days_ago(1)}])

    assert Charge.objects.get().satisfied_on == days_ago(1)


def test_a_filing_names_an_entity_only_if_nobody_has():
    load(entities=[{"reference": "A", "name": "Our name"}, {"reference": "B"}])
    batch = Batch()
    for reference in "AB":
        values = {"reference": reference, "name": "FILED NAME", "not_for_profit": True}
        batch.rows["entities"].append(Row(Place("filing.html"), values, is_fallback=True))

    store(batch, reason="Filings")

    assert list(Entity.objects.order_by("pk").values_list("name", "not_for_profit")) == [
        ("Our name", False),
        ("FILED NAME", True),
    ]


def test_a_loop_through_stored_links_is_refused_and_nothing_is_kept():
    load(entities=[{"reference": "A", "parent": "B"}, {"reference": "B", "parent": "C"}])
    changes = Change.objects.count()

    with pytest.raises(
        IntakeError, match=r"entities.csv, row 3, column parent: The parent links form a loop"
    ):
        load(entities=[{"reference": "D"}, {"reference": "C", "parent": "A"}], accounts=[accounts("A")])

    assert (Entity.objects.count(), Accounts.objects.count(), Change.objects.count()) == (3, 0, changes)


def test_moving_an_entity_takes_its_subsidiaries_to_the_new_group():
    load(entities=[{"reference": "A", "parent": "B"}, {"reference": "B", "parent": "OLD"}])
    load(entities=[{"reference": "B", "parent": "NEW"}])

    assert set(Entity.objects.filter(group_head="NEW").values_list("pk", flat=True)) == {"A", "B", "NEW"}


def test_a_dry_run_reports_and_stores_nothing():
    outcome = store(batch_of(accounts=[accounts("A")]), reason="Trial", dry_run=True)

    assert outcome.summary() == ["Entities: 1 added", "Accounts: 1 added"]
    assert not any(model.objects.exists() for model in (Entity, Accounts, ChangeSet, PendingRescore))


def test_a_removed_record_keeps_its_values_in_the_audit():
    load(employers=[{"scheme": "S", "reference": "A", "members": 7}])

    change = remove(Employer.objects.get(), reason="Left the scheme").change_set.changes.get()

    assert not Employer.objects.exists()
    assert (change.before["members"], change.after) == (7, None)


def test_queries_do_not_grow_with_the_rows(django_assert_max_num_queries):
    load(entities=[{"reference": "FIRST"}])
    batch = batch_of(accounts=[accounts(f"E{number}") for number in range(25)])

    with django_assert_max_num_queries(14):
        store(batch, reason="Many")


def test_a_large_load_refreshes_the_planners_statistics(db, monkeypatch):
    monkeypatch.setattr("schemes.store.journal.SIZE", 3)
    with CaptureQueriesContext(connection) as queries:
        store(batch_of(entities=[{"reference": each} for each in "ABC"]), reason="Large")
    assert any(each["sql"].startswith("ANALYZE") for each in queries) == (connection.vendor == "postgresql")


def test_an_undated_row_does_not_displace_a_real_filing(db):
    estimate = accounts("MILL", filed=None)
    load(accounts=[estimate])
    load(accounts=[accounts("MILL", STRUGGLING)])
    again = batch_of(accounts=[estimate])

    assert store(again, reason="The same sheet").change_set is None
    assert Accounts.objects.live().get().cash == STRUGGLING["cash"]
    assert "already held with their filing date" in again.warnings[0].message


def test_a_replacement_that_lacks_figures_says_which(db):
    load(accounts=[accounts("MILL", filed=None)])
    batch = batch_of(accounts=[accounts("MILL", turnover=None, cash=None)])
    store(batch, reason="Filed")

    assert [each.message for each in batch.warnings] == [
        "These accounts replace a set that also gave turnover, cash."
    ]


@pytest.mark.parametrize(
    ("factor", "ended", "warning"),
    [
        (2, 185, None),
        (0.001, 185, "100 times smaller"),
        (1000, 185, "100 times larger"),
        (1, 300, "overlaps"),
    ],
)
@pytest.mark.parametrize("is_held", [True, False])
def test_accounts_that_do_not_fit_last_years_draw_a_warning(factor, ended, warning, is_held):
    rows = [accounts("MILL", {name: each * factor for name, each in HEALTHY.items()}, ended=ended, filed=9)]
    if is_held:
        load(accounts=[accounts("MILL")])
    batch = batch_of(accounts=rows if is_held else [accounts("MILL"), *rows])
    store(batch, reason="Import")

    assert [warning in each.message for each in batch.warnings] == ([True] if warning else [])
