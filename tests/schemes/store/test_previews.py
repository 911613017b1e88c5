import pytest

from portal.alerts.models import Alert
from portal.corrections.previews import levy_years
from portal.levy_estimates.estimates import assess
from schemes.intake.batch import IntakeError
from schemes.models import Accounts, ChangeSet, PendingRescore, Rating, Scheme, Score
from schemes.store import levy_previews, previews, remove, store
from schemes.store.previews import effects_of
from tests.records import STRUGGLING, accounts, batch_of, current, days_ago, load, workers

BAD_YEAR = {"accounts": [accounts("TOP", STRUGGLING, ended=185, filed=1, consolidated=True)]}


def effects(**tables):
    return effects_of(lambda: store(batch_of(**tables), reason="Trial"), levy_years())


def levies():
    return {
        (scheme.pk, title): assess(scheme, year).levy.total
        for scheme in Scheme.objects.all()
        for title, year in levy_years().items()
    }


def scores():
    return {
        each.entity_id: (
            *(each.scorecard, each.probability, each.band),
            *(tuple(each.cautions.splitlines()), each.result.is_in_doubt),
        )
        for each in Score.objects.current()
    }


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


@pytest.fixture
def priced(book):
    """GAMMA's employer has no score, and so takes the average of the others."""
    funding = {"structure": "single", "liabilities": 1e9, "underfunding": 1e7}
    load(
        schemes=[{"scheme": each, **funding} for each in ("ALPHA", "BETA", "GAMMA")],
        employers=[{"scheme": "GAMMA", "reference": "BLANK", "members": 1}],
    )


COLLAPSE = {"entities": [{"reference": "YARD", "insolvent_on": "2018-01-01"}]}


@pytest.mark.parametrize(
    ("tables", "scheme"),
    [
        (COLLAPSE, "GAMMA"),
        ({"accounts": [accounts("YARD", STRUGGLING, filed=9)]}, "BETA"),
        ({"schemes": [{"scheme": "ALPHA", "underfunding": 2e7}]}, "ALPHA"),
        ({"employers": [{"scheme": "GAMMA", "reference": "BANK", "members": 900}]}, "GAMMA"),
    ],
)
def test_the_levies_that_would_move_are_those_that_storing_moves(priced, tables, scheme):
    before, found = levies(), effects(**tables)
    load(**tables)

    expected = {key: (before[key], after) for key, after in levies().items() if after != before[key]}
    assert {(each.scheme, each.year): (each.before, each.after) for each in found.levies} == expected
    assert scheme in {key[0] for key in expected}
    assert found.left_out == []


def test_a_sale_restates_only_the_month_ends_after_it(book):
    sale = {"ownership": [{"reference": "MILL", "owner": None, "owned_from": days_ago(100)}]}
    [mill] = (each for each in effects(**sale).moved if each.reference == "MILL")
    load(**sale)

    assert 0 < mill.past.restated == Score.objects.live().filter(entity="MILL", is_restated=True).count() < 5


def test_a_caution_is_an_effect_even_where_the_score_stays(book):
    load(entities=[{"reference": "BANK", "parent": "TOP"}])
    found = effects(entities=[{"reference": "TOP", "insolvent_on": days_ago(0)}])

    [bank] = (each for each in found.moved if each.reference == "BANK")
    assert bank.before.probability == bank.after.probability
    assert "became insolvent" in bank.cautions_gained[0]


def test_what_is_too_much_to_work_out_is_said_to_be(priced, monkeypatch):
    monkeypatch.setattr(previews, "MOST_HISTORIES", 1)
    for name in ("MOST_LEVY_EMPLOYERS", "MOST_AVERAGED"):
        monkeypatch.setattr(levy_previews, name, 1)

    found = effects(entities=[{"reference": "MILL", "insolvent_on": "2018-01-01"}])

    assert [each.reference for each in found.scores if each.past] == ["MILL"]
    assert {each.scheme for each in found.levies} == {"ALPHA"}
    months, schemes, averages = found.left_out
    assert ("for 2 of the companies" in months, "for 1 of the schemes" in schemes) == (True, True)
    assert "average" in averages
