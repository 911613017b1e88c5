import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.alerts.models import Alert
from portal.monitoring import plans
from portal.monitoring.breaches import UNWATCHED
from portal.monitoring.checks import check_rescored, check_scheme
from portal.monitoring.models import Breach, Level, Trigger
from schemes.models import Employer, Scheme
from schemes.rescoring.signals import Rescored
from schemes.store import remove, store
from tests.portal.monitoring.steps import decide, file_accounts, log, trustee, watch
from tests.records import STRUGGLING, accounts, batch_of, load, workers

pytestmark = pytest.mark.usefixtures("people")


def headlines():
    return list(Alert.objects.exclude(scheme=None).order_by("pk").values_list("headline", flat=True))


def test_new_accounts_open_a_breach_and_tell_only_the_scheme(mailoutbox):
    watch()
    assert not Breach.objects.exists()
    file_accounts(cash=900_000)

    assert Breach.objects.open().get().level == Level.AMBER
    [email] = [each for each in mailoutbox if "trigger" in each.body]
    assert email.to == ["trustee@example.com"]
    assert "£900,000" in email.body
    assert "The amber trigger is £1,000,000 or lower." in email.body
    assert "Agreed action: Ask for a forecast." in email.body


def test_saving_a_trigger_checks_it_and_checking_again_changes_nothing():
    watch(amber=3_000_000)
    before = list(Breach.objects.values()), log()
    check_scheme(Scheme.objects.get(pk="ALPHA"))
    load(entities=[{"reference": "MILL", "sic_code": "17110"}])

    assert (list(Breach.objects.values()), log()) == before
    assert headlines() == ["amber trigger breached for cash"]


def test_amber_worsens_to_red_and_alerts_again_but_does_not_ease():
    watch()
    for cash in (900_000, 400_000, 800_000):
        file_accounts(cash=cash)

    breach = Breach.objects.get()
    assert (breach.level, breach.action) == (Level.RED, "Call the adviser.")
    assert breach.update.startswith("It is amber on the latest check. Cash: £800,000")
    assert headlines() == ["amber trigger breached for cash", "red trigger breached for cash"]


def test_a_breach_stays_open_after_recovery_and_says_so():
    watch()
    file_accounts(cash=900_000)
    file_accounts(cash=1_100_000)

    assert "back within the trigger" in Breach.objects.open().get().update
    assert "back within the trigger" in log()[-1]
    assert len(headlines()) == 1


@pytest.mark.parametrize(
    ("filings", "reopens"),
    [
        ([(200, 800_000)], False),
        ([(200, None), (200, 800_000)], False),
        ([(100, 2_000_000)], False),
        ([(200, 2_000_000), (200, 900_000)], True),
        ([(200, 400_000)], True),
        ([(100, 900_000)], True),
    ],
    ids=["revised", "unknown for a while", "recovered", "relapsed", "red", "new accounts"],
)
def test_a_decided_breach_reopens_only_on_fresh_bad_news(filings, reopens):
    watch()
    file_accounts(cash=900_000)
    decide()
    for ended, cash in filings:
        file_accounts(ended, cash=cash)

    assert Breach.objects.open().count() == reopens
    assert len(headlines()) == 1 + reopens
    assert Breach.objects.filter(decision="Noted.", level=Level.AMBER).count() == 1


def test_a_companys_own_trigger_overrides_until_it_is_removed():
    own = watch(entity_id="MILL")
    watch(amber=3_000_000)
    assert not Breach.objects.exists()

    plans.remove_trigger(own, trustee())
    assert Breach.objects.open().get().entity_id == "MILL"


def test_the_breach_and_the_log_outlast_the_trigger():
    trigger = watch(amber=3_000_000)
    trigger.amber, trigger.amber_action = 2_500_000, "Something else."
    plans.save_trigger(trigger, trustee())
    plans.remove_trigger(trigger, trustee())

    breach = Breach.objects.open().get()
    assert "£3,000,000 or lower" in breach.finding
    assert (breach.action, breach.update) == ("Ask for a forecast.", UNWATCHED)
    assert [text.split()[0] for text in log()] == ["Added", "Amber", "Changed", "Removed", "The"]
    assert "It was:\nAmber at £3,000,000 or lower" in log()[2]


def test_a_company_is_checked_when_it_joins_and_no_longer_once_it_leaves():
    watch(amber=3_000_000)
    load(guarantees=[{"scheme": "ALPHA", "reference": "YARD"}])
    assert Breach.objects.filter(entity="YARD").exists()

    remove(Employer.objects.get(entity="MILL"), reason="Left")
    file_accounts(cash=1)
    breach = Breach.objects.get(entity="MILL")
    assert (breach.level, breach.is_open) == (Level.AMBER, False)


def test_a_company_that_joins_with_new_accounts_is_not_judged_on_its_old_ones():
    watch(amber=3_000_000)
    load(
        employers=[{"scheme": "ALPHA", "reference": "YARD"}],
        accounts=[accounts("YARD", ended=200, filed=100, cash=9_000_000)],
    )

    assert not Breach.objects.filter(entity="YARD").exists()


def test_a_first_load_of_history_checks_only_today_and_sends_one_email(mailoutbox):
    plans.adopt_starting_set(Scheme.objects.get(pk="ALPHA"), trustee())
    Alert.objects.all().delete()
    load(
        employers=[{"scheme": "ALPHA", "reference": each} for each in "ABC"],
        accounts=[
            accounts(each, ended=550 + 365 * n, filed=400 + 365 * n) for each in "ABC" for n in range(3)
        ]
        + [accounts(each, STRUGGLING, ended=185, filed=30) for each in "ABC"],
    )

    assert Breach.objects.filter(entity="A").count() > 2
    assert sorted(Alert.objects.values_list("entity", flat=True)) == ["A", "B", "C"]
    assert len(mailoutbox) == 1


def test_a_dry_run_opens_nothing():
    watch(amber=3_000_000)
    with workers():
        store(batch_of(employers=[{"scheme": "ALPHA", "reference": "YARD"}]), reason="Trial", dry_run=True)

    assert not Breach.objects.filter(entity="YARD").exists()


def test_rescoring_spends_one_query_on_schemes_with_no_plan(django_assert_num_queries):
    watch()
    with django_assert_num_queries(1):
        check_rescored([Rescored("YARD", None, None, None, [], [])], {})


def test_the_queries_of_a_check_do_not_grow_with_the_companies():
    def queries(indicator):
        with CaptureQueriesContext(connection) as made:
            trigger = Trigger(scheme=scheme, indicator=indicator, amber=10**8, red=10**7)
            plans.save_trigger(trigger, user)
        return len(made)

    scheme, user = Scheme.objects.get(pk="ALPHA"), trustee()
    few = queries("cash")
    load(
        employers=[{"scheme": "ALPHA", "reference": each} for each in "ABCDEF"],
        accounts=map(accounts, "ABCDEF"),
    )

    assert queries("profit") == few
    assert Breach.objects.count() == 14
