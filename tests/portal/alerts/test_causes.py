"""An alert says whose doing a change is, and some news needs no move in the score."""

import json
from datetime import timedelta

import pytest
from django.utils import timezone

from portal.alerts.models import Alert, Frequency, Subscription
from portal.alerts.tasks import email_alerts
from schemes.models import PendingRescore, Score, Working
from schemes.rescoring import worker
from schemes.rescoring.schedule import queue_full_rescore
from schemes.store import Edit, correct, revert
from scoring.wording import day
from tests.records import STRUGGLING, accounts, correct_figures, current, days_ago, load, workers

pytestmark = pytest.mark.usefixtures("people")


def heard(reference="MILL"):
    [alert] = Alert.objects.filter(user__email="trustee@example.com", entity=reference)
    return alert.headline, " ".join(alert.lines)


@pytest.fixture
def buyer(people):
    load(
        entities=[{"reference": "WEAK", "name": "Weakling"}],
        accounts=[accounts("WEAK", STRUGGLING, consolidated=True)],
    )


def test_a_sale_is_named_though_the_score_does_not_move(buyer):
    load(ownership=[{"reference": "BANK", "owner": "WEAK", "owned_from": days_ago(3)}])

    headline, text = heard("BANK")
    assert headline == "a change of owner"
    assert f"It was sold to Weakling on {day(days_ago(3))}." in text


def test_the_sale_of_an_owner_is_heard_on_its_day(buyer, time_machine):
    load(ownership=[{"reference": "TOP", "owner": "WEAK", "owned_from": days_ago(-2)}])
    assert not Alert.objects.exists()
    time_machine.move_to(days_ago(-3))
    load(schemes=[{"scheme": "ANY"}])

    headline, text = heard()
    assert headline.startswith("a change of owner, weakened")
    assert "Its owner, Topmost Holdings, was sold to Weakling" in text


def test_an_undated_change_of_parent_is_a_restatement(buyer):
    load(entities=[{"reference": "MILL", "parent": "WEAK"}])

    headline, text = heard()
    assert headline.startswith("our record corrected, restated from band")
    assert "We corrected our record of who owns it, for past dates too" in text


def test_an_owners_insolvency_comes_before_an_unmoved_score(mailoutbox):
    load(
        entities=[
            {"reference": "BANK", "parent": "MID"},
            {"reference": "MID", "name": "Middling", "parent": "TOP"},
        ]
    )
    Alert.objects.all().delete()
    load(entities=[{"reference": "MID", "insolvent_on": days_ago(1)}])

    headline, text = heard("BANK")
    assert headline == "its owner is insolvent"
    assert text.startswith("Caution: Its owner, Middling, became insolvent")
    assert "Middling, became insolvent" in " ".join(mailoutbox[-1].body.split())


def test_a_new_charge_is_heard_by_default():
    load(charges=[{"reference": "MILL", "created_on": days_ago(3)}])

    assert heard()[0] == "a new charge"


def test_our_correction_is_told_from_the_companys_revision():
    correct_figures("MILL", **STRUGGLING)
    headline, text = heard()
    assert headline.startswith("our record corrected, restated")
    assert "We corrected our record of its accounts" in text

    Alert.objects.all().delete()
    load(accounts=[accounts("MILL", filed=3)])
    headline, text = heard()
    assert headline.startswith("revised accounts, strengthened")
    assert "The company revised its accounts" in text
    assert "We corrected" not in text


def test_a_cautioned_gain_is_not_called_strength():
    load(accounts=[accounts("MILL", ended=185, filed=1, accounts_type="small", cash=9e7, current_assets=1e8)])

    headline, text = heard()
    assert headline.startswith("moved from band")
    assert headline.endswith("to band 1, with a caution")
    assert "Caution: It is scored as a small company" in text


def test_an_upgrade_sends_one_email_however_long_it_takes(people, mailoutbox, monkeypatch, time_machine):
    Subscription.objects.create(
        user=people.trustee, entity_id="BANK", score_change=True, frequency=Frequency.WEEKLY
    )
    for score in Score.objects.current():
        old = json.loads(score.working.body) | {"method": 1, "probability": 0.5}
        working = Working.objects.create(digest=f"old{score.pk}", body=json.dumps(old))
        Score.objects.filter(pk=score.pk).update(working=working, probability=0.5, band=10)
    queue_full_rescore(12)
    monkeypatch.setattr(worker, "CHUNK", 1)
    while PendingRescore.objects.exists():
        with workers():
            worker.rescore_next()
        time_machine.move_to(timezone.now() + timedelta(hours=1))
        with workers():
            email_alerts()

    [email] = [each for each in mailoutbox if each.to == [people.trustee.email]]
    assert email.body.count("a change of method, restated from band 10") == 2
    assert current("MILL").band < 10


def record_then_revert(edit):
    with workers():
        change_set = correct([edit], reason="Told so").change_set
    Alert.objects.all().delete()
    with workers():
        revert(change_set, reason="Another company")


def test_taking_back_a_sale_does_not_announce_the_one_before(buyer):
    load(ownership=[{"reference": "MILL", "owner": "BANK", "owned_from": days_ago(2000)}])
    record_then_revert(
        Edit("ownership", None, {"reference": "MILL", "owner": "WEAK", "owned_from": days_ago(3)})
    )

    headline, text = heard()
    assert headline.startswith("our record corrected, restated")
    assert "sold" not in text


def test_a_parents_insolvency_is_not_called_our_correction():
    load(entities=[{"reference": "TOP", "insolvent_on": days_ago(1)}])

    assert "corrected" not in heard()[1]


def test_a_second_owners_insolvency_is_heard_too():
    middle = {"reference": "MID", "name": "Middling", "parent": "TOP"}
    top = {"reference": "TOP", "insolvent_on": days_ago(9)}
    load(entities=[top, middle, {"reference": "MILL", "parent": "MID"}])
    Alert.objects.all().delete()
    load(entities=[{"reference": "MID", "insolvent_on": days_ago(1)}])

    assert heard()[1].startswith("Caution: Its owner, Middling, became insolvent")


@pytest.mark.parametrize("change", [{"name": "TH Realisations"}, {"insolvent_on": days_ago(8)}])
def test_an_owners_insolvency_is_not_repeated_with_a_new_name_or_date(change):
    load(entities=[{"reference": "TOP", "insolvent_on": days_ago(9)}])
    Alert.objects.all().delete()
    load(entities=[{"reference": "TOP", **change}])

    assert not Alert.objects.filter(headline__contains="insolvent").exists()


def test_an_insolvency_that_moves_to_another_owner_is_heard():
    middle = {"reference": "MID", "name": "Middling", "parent": "TOP"}
    top = {"reference": "TOP", "insolvent_on": days_ago(9)}
    load(entities=[top, middle, {"reference": "MILL", "parent": "MID"}])
    Alert.objects.all().delete()
    load(entities=[top | {"insolvent_on": None}, {"reference": "MID", "insolvent_on": days_ago(1)}])

    assert heard()[1].startswith("Caution: Its owner, Middling, became insolvent")


def test_an_owners_mistaken_insolvency_is_taken_back_though_the_score_does_not_move():
    load(entities=[{"reference": "BANK", "parent": "TOP"}])
    key = {"reference": "TOP"}
    record_then_revert(Edit("entities", key | {"insolvent_on": None}, key | {"insolvent_on": days_ago(1)}))

    assert "We were wrong to record that an owner of this company was insolvent." in heard("BANK")[1]
    assert heard()[0].startswith("our record corrected, restated")


def test_correcting_a_sisters_accounts_is_not_called_strength_and_does_not_name_her():
    correct_figures("TOP", consolidated=False)
    Alert.objects.all().delete()
    correct_figures("YARD", cash=9e7, pre_tax_profit=9e7)

    headline, text = heard()
    assert headline.startswith("our record corrected, restated")
    assert "is not news from the company" in text
    assert "Yardarm" not in text


def test_correcting_the_accounts_of_three_years_before_is_named():
    load(accounts=[accounts("MILL", ended=1645, filed=1500, fixed_assets=3e7)])
    Alert.objects.all().delete()
    correct_figures("MILL", 1645, fixed_assets=7e6)

    assert f"We corrected our record of its accounts to {day(days_ago(1645))}." in heard()[1]
