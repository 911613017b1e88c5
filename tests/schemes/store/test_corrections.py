import pytest

from schemes.intake.batch import IntakeError
from schemes.models import Accounts, Charge, Entity, OutsideScore, Score
from schemes.selectors.record_types import RECORD_TYPES
from schemes.store import Edit, StaleError, correct, remove, revert, store
from tests.records import STRUGGLING, accounts, batch_of, current, days_ago, load, workers

CHARGE = {"reference": "MILL", "created_on": "2020-01-31"}


def retype(**tables):
    return store(batch_of(**tables), reason="Put right", is_correction=True)


def test_an_import_leaves_a_corrected_column_and_changes_the_rest(book):
    retype(entities=[{"reference": "MILL", "parent": "BANK"}])
    batch = batch_of(entities=[{"reference": "MILL", "parent": "TOP", "name": "Renamed"}])
    store(batch, reason="Import")
    assert Entity.objects.values_list("parent", "name").get(pk="MILL") == ("BANK", "Renamed")
    assert [str(each) for each in batch.warnings] == [
        "entities.csv, row 2, column parent: This was corrected by hand, so it was not changed."
    ]


def test_a_disregarded_charge_stays_so_when_it_is_satisfied(book):
    load(charges=[CHARGE])
    retype(charges=[CHARGE | {"disregard": "immaterial"}])
    load(charges=[CHARGE | {"satisfied_on": "2021-01-31"}])
    assert (Charge.objects.get().disregard, Charge.objects.get().satisfied_on.year) == ("immaterial", 2021)


@pytest.mark.parametrize("filed", [100, None])
def test_an_import_does_not_bring_back_what_staff_removed(db, filed):
    tables = {"charges": [CHARGE], "accounts": [accounts("MILL", filed=filed)]}
    load(**tables)
    for model in (Charge, Accounts):
        remove(model.objects.get(), reason="Not this company's")
    assert load(**tables).change_set is None
    assert (Charge.objects.count(), Accounts.objects.live().count(), Accounts.objects.count()) == (0, 0, 1)


def scores():
    return set(Score.objects.live().values_list("entity", "on", "is_month_end", "probability", "working"))


def cash(was, now, reference="TOP"):
    period = {"reference": reference, "period_end": days_ago(550).isoformat()}
    return Edit("accounts", period | {"cash": was}, period | {"cash": now})


def apply(*edits):
    with workers():
        return correct(edits, reason="Put right").change_set


def undo(change_set):
    with workers():
        return revert(change_set, reason="It was right before")


@pytest.mark.parametrize(
    "edit",
    [
        lambda: cash(2_000_000, 0),
        lambda: Edit(
            "entities", {"reference": "MILL", "parent": "TOP"}, {"reference": "MILL", "parent": "NEW"}
        ),
        lambda: Edit(
            "ratings",
            None,
            {"reference": "TOP", "agency": "sp", "kind": "issuer", "rating": "B", "rated_on": None},
        ),
        lambda: Edit("accounts", RECORD_TYPES["accounts"].values(Accounts.objects.get(entity="TOP")), None),
    ],
)
def test_reverting_restores_every_score_exactly(book, edit):
    before = scores()
    correction = apply(edit())
    assert {each for each in scores() if each[0] == "MILL"}.isdisjoint(before)
    undo(correction)
    assert {each for each in scores() if each[0] != "NEW"} == before


def test_corrections_of_one_set_are_reverted_newest_first(book):
    first, second = apply(cash(2_000_000, 5)), apply(cash(5, 6))
    with pytest.raises(StaleError, match="Cash has been changed in the meantime, to 6"):
        undo(first)
    undo(second)
    assert current("TOP").result.accounts.figures["cash"] == 5
    with pytest.raises(IntakeError, match="already been reverted"):
        undo(second)


def test_an_edit_is_refused_whole_if_its_own_column_has_moved_but_not_for_another(book):
    rename = Edit(
        "entities", {"reference": "MILL", "name": "Millrace Paper"}, {"reference": "MILL", "name": "A"}
    )
    apply(cash(2_000_000, 5))
    load(entities=[{"reference": "MILL", "sic_code": "10110"}])
    with pytest.raises(StaleError):
        apply(rename, cash(2_000_000, 7))
    assert Entity.objects.get(pk="MILL").name == "Millrace Paper"
    apply(rename)
    assert Entity.objects.values_list("name", "sic_code").get(pk="MILL") == ("A", "10110")


def test_a_reverted_correction_no_longer_holds_its_column(book):
    undo(retype(entities=[{"reference": "MILL", "name": "Corrected"}]).change_set)
    load(entities=[{"reference": "MILL", "name": "Imported"}])
    assert Entity.objects.get(pk="MILL").name == "Imported"


def test_an_import_does_not_overwrite_a_certificate_that_staff_entered(book):
    count = {"reference": "MILL", "period_end": days_ago(550), "employees": 80, "basis": "fte"}
    apply(Edit("head_counts", None, count))
    load(head_counts=[count | {"employees": 5}])
    assert current("MILL").result.figures["employees"] == 80


def test_an_import_does_not_overwrite_an_outside_score_that_staff_entered(book):
    row = {"reference": "MILL", "provider": "creditsafe", "scored_on": days_ago(5), "value": 50}
    apply(Edit("outside_scores", None, row))
    load(outside_scores=[row | {"value": 20}])
    assert OutsideScore.objects.get().value == 50


def test_a_blanked_value_keeps_out_the_mistake_but_not_later_news(book):
    mistake = {"reference": "MILL", "insolvent_on": days_ago(2000)}
    load(entities=[mistake])
    apply(Edit("entities", mistake, mistake | {"insolvent_on": None}))
    load(entities=[mistake])
    assert current("MILL").probability < 1
    load(entities=[mistake | {"insolvent_on": days_ago(3)}])
    assert current("MILL").probability == 1


def test_removed_accounts_do_not_come_back_without_their_date(book):
    remove(Accounts.objects.get(entity="MILL"), reason="Not this company's")
    assert load(accounts=[accounts("MILL", filed=None)]).change_set is None


def test_a_correction_counts_from_the_real_filing_date_once_that_is_known(db):
    load(accounts=[accounts("TOP", filed=None)])
    apply(cash(2_000_000, 5))
    load(accounts=[accounts("TOP", filed=0)])
    assert current("TOP").result.accounts.figures["cash"] == 5
    assert not Score.objects.month_ends().exclude(probability=None).exists()


def test_accounts_that_lose_to_an_earlier_correction_are_pointed_out_until_it_is_renewed(as_):
    def is_pointed_out():
        return "an earlier correction by staff outranks it" in as_("trustee").get("/entities/MILL/").text

    load(accounts=[accounts("MILL", source="correction", cash=5)])
    assert not is_pointed_out()
    batch = batch_of(accounts=[accounts("MILL", STRUGGLING, filed=10)])
    store(batch, reason="Amended")
    [warning] = batch.warnings
    assert str(warning).startswith("accounts.csv, row 2: No score will use these accounts")
    assert is_pointed_out()
    apply(cash(5, 50_000, "MILL"))
    assert not is_pointed_out()
