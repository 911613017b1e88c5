import pytest
from django.core.exceptions import ValidationError

from portal.alerts.models import Alert, Subscription
from portal.board_paper.report import build_report
from portal.monitoring import plans
from portal.monitoring.models import Breach, Level
from schemes.models import Scheme
from schemes.store import revert
from tests.portal.monitoring.steps import decide, file_accounts, trustee, watch
from tests.records import STRUGGLING, accounts, correct_figures, current, days_ago, load, workers

pytestmark = pytest.mark.usefixtures("people")


def test_a_correction_withdraws_the_breach_and_tells_those_who_were_alerted(as_, people, mailoutbox):
    watch()
    file_accounts(cash=900)
    Subscription.objects.filter(user=people.trustee).update(trigger_breach=False, score_change=False)
    Subscription.objects.create(user=people.delegate, scheme_id="ALPHA", trigger_breach=True)
    correct_figures("MILL", 200, cash=9_000_000)

    assert not Breach.objects.open().exists()
    assert Breach.objects.get().update.startswith("It is withdrawn as a data error")
    [told] = Alert.objects.filter(is_withdrawal=True)
    assert (told.user, told.headline) == (people.trustee, "breach withdrawn for cash")
    assert "is not news from the company" in " ".join(mailoutbox[-1].body.split())
    report = build_report(Scheme.objects.get(pk="ALPHA"), days_ago(90), days_ago(0))
    assert (report.breaches, len(report.withdrawn)) == ([], 1)
    text = as_("trustee").get("/schemes/ALPHA/report/").text
    assert "errors in our records" in text
    assert "£900" not in text


def test_reverting_a_mistaken_correction_withdraws_the_breach_that_it_caused_even_once_decided():
    watch()
    mistake = correct_figures("MILL", cash=900)
    assert "This follows a correction" in Alert.objects.get(scheme="ALPHA").lines[1]
    decide()
    with workers():
        revert(mistake, reason="It was right")

    assert Breach.objects.get().withdrawn_on == days_ago(0)


def test_reverting_a_correction_that_withdrew_a_breach_opens_another():
    watch()
    file_accounts(cash=900)
    correction = correct_figures("MILL", 200, cash=9_000_000)
    with workers():
        revert(correction, reason="It was right")

    assert [each.is_open for each in Breach.objects.order_by("pk")] == [False, True]


def test_a_whole_corrected_set_withdraws_it_too():
    watch()
    file_accounts(cash=900)
    file_accounts(cash=9_000_000, columns={"source": "correction"})

    assert Breach.objects.get().withdrawn_on


def test_correcting_a_parent_withdraws_a_breach_of_its_subsidiarys_band():
    watch("band", current("MILL").band + 1, 10)
    mistake = correct_figures("TOP", **STRUGGLING)
    assert Breach.objects.open().exists()
    with workers():
        revert(mistake, reason="It was right")

    assert Breach.objects.get().withdrawn_on


@pytest.mark.parametrize("recovery", [{"ended": 100, "filed": 5}, {"ended": 200, "filed": 5}])
def test_a_breach_that_the_company_put_right_is_not_withdrawn_by_a_later_correction(recovery):
    watch()
    file_accounts(cash=900)
    load(accounts=[accounts("MILL", **recovery)])
    correct_figures("MILL", recovery["ended"], employees=101)

    assert Breach.objects.open().get().update.startswith("It is now back within the trigger")


def test_a_true_breach_stands_when_only_its_continuation_was_an_error():
    watch()
    file_accounts(cash=900)
    file_accounts(100, cash=800)
    correct_figures("MILL", 100, cash=9_000_000)

    assert Breach.objects.open().exists()


def test_correcting_last_years_accounts_withdraws_last_years_breach():
    watch()
    file_accounts(cash=900)
    file_accounts(100)
    correct_figures("MILL", 200, cash=9_000_000)

    assert Breach.objects.get().withdrawn_on


def test_a_red_that_should_have_been_amber_is_lowered():
    watch()
    file_accounts(cash=900)
    correct_figures("MILL", 200, cash=900_000)

    assert Breach.objects.open().get().level == Level.AMBER
    assert Alert.objects.get(is_withdrawal=True).headline == "breach corrected for cash"


def test_no_decision_is_recorded_on_a_withdrawn_breach():
    watch()
    file_accounts(cash=900)
    seen = Breach.objects.get()
    correct_figures("MILL", 200, cash=9_000_000)

    with pytest.raises(ValidationError, match="withdrawn"):
        plans.decide(seen, trustee(), decision="Act", decided_on=days_ago(0), decided_by="Us", revision=1)
