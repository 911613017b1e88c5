import pytest

from schemes.models import Accounts, Charge, Entity
from schemes.store import remove, store
from tests.records import accounts, batch_of, load

CHARGE = {"reference": "MILL", "created_on": "2020-01-31"}


def correct(**tables):
    return store(batch_of(**tables), reason="Put right", is_correction=True)


def test_an_import_leaves_a_corrected_column_and_changes_the_rest(book):
    correct(entities=[{"reference": "MILL", "parent": "BANK"}])
    batch = batch_of(entities=[{"reference": "MILL", "parent": "TOP", "name": "Renamed"}])
    store(batch, reason="Import")
    assert Entity.objects.values_list("parent", "name").get(pk="MILL") == ("BANK", "Renamed")
    assert [str(each) for each in batch.warnings] == [
        "entities.csv, row 2, column parent: Staff have corrected this, so their value stays."
    ]


def test_a_disregarded_charge_stays_so_when_it_is_satisfied(book):
    load(charges=[CHARGE])
    correct(charges=[CHARGE | {"disregard": "immaterial"}])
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
