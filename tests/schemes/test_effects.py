import pytest

from portal.alerts.models import Alert
from schemes.effects import effects_of
from schemes.intake.batch import IntakeError
from schemes.models import Accounts, ChangeSet, PendingRescore, Rating, Score
from schemes.store import remove, store
from tests.records import STRUGGLING, accounts, batch_of, current, load, workers

BAD_YEAR = {"accounts": [accounts("TOP", STRUGGLING, ended=185, filed=1, consolidated=True)]}


def effects(**tables):
    return effects_of(lambda: store(batch_of(**tables), reason="Trial"))


def scores():
    return {each.entity_id: (each.scorecard, each.probability, each.band) for each in Score.objects.current()}


@pytest.mark.parametrize("tables", [BAD_YEAR, {"entities": [{"reference": "MILL", "parent": "BANK"}]}])
def test_the_effect_is_what_storing_then_gives(book, tables):
    before, found = scores(), effects(**tables)
    load(**tables)

    expected = {name: (before[name], after) for name, after in scores().items() if after != before[name]}
    assert {each.reference: (each.before, each.after) for each in found.moved} == expected
    assert "MILL" in expected


def test_nothing_is_kept_and_nobody_is_told(people, mailoutbox):
    tables = (Accounts, Alert, ChangeSet, PendingRescore, Score)
    before = [each.objects.count() for each in tables]

    with workers() as queued:
        found = effects(**BAD_YEAR)

    assert [each.table for each in found.changes] == ["accounts"]
    assert [each.objects.count() for each in tables] == before
    assert not queued
    assert not mailoutbox


def test_a_lost_score_and_a_new_entity_are_told_apart(book):
    def change():
        remove(Rating.objects.get(), reason="Trial")
        store(batch_of(accounts=[accounts("NEW")]), reason="Trial")

    lost, new = effects_of(change).moved

    assert (lost.before.probability, lost.after.probability) == (current("BANK").probability, None)
    assert (new.reference, new.before) == ("NEW", None)


def test_a_refusal_is_passed_on(book):
    with pytest.raises(IntakeError):
        effects(entities=[{"reference": "TOP", "parent": "MILL"}])
