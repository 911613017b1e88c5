import pytest
from django.urls import reverse

from portal.alerts.models import Alert
from portal.monitoring import plans
from portal.monitoring.models import Breach, Level
from portal.monitoring.trigger_levels import scheme_readings
from schemes.models import Employer, Valuation
from schemes.store import Edit, correct, remove
from tests.portal.funding.steps import employ, funding, value
from tests.portal.monitoring.steps import file_accounts, trustee, watch
from tests.portal.what_if.browsing import send, url
from tests.records import accounts, correct_figures, days_ago, load, workers

pytestmark = pytest.mark.usefixtures("people")
KEY = "deficit_to_profit"


def breaches():
    return Breach.objects.filter(indicator=KEY)


def test_a_new_valuation_breaches_once_for_the_whole_scheme(as_):
    employ("YARD")
    watch(KEY, 5, 10)
    assert not breaches()
    value(deficit=18_000_000)
    breach = breaches().get()
    assert (breach.level, breach.company) == (Level.AMBER, "The scheme as a whole")
    assert "6 years of their profit of £3m" in breach.finding
    page = as_("trustee").get(reverse("monitoring_plan", args=["ALPHA"]))
    assert page.text.count("6 years of their profit") == 1


@pytest.mark.parametrize(("indicator", "is_offered"), [(KEY, False), ("cash", True)])
def test_only_a_trigger_on_companies_can_be_kept_to_one(as_, indicator, is_offered):
    page = as_("trustee").get(reverse("trigger_add", args=["ALPHA"]), {"indicator": indicator})
    assert ("entity" in page.context["form"].fields) == is_offered


def test_new_accounts_with_a_loss_are_red():
    value()
    watch(KEY, 5, 10)
    file_accounts(pre_tax_profit=-1)
    assert breaches().get().level == Level.RED


def test_the_breach_outlasts_the_employer_that_it_was_filed_under():
    employ("YARD")
    value(deficit=18_000_000)
    watch(KEY, 5, 10)
    with workers():
        remove(Employer.objects.get(scheme="ALPHA", entity="MILL"), reason="Left")
    assert breaches().get().level == Level.RED


def test_a_removed_trigger_is_no_longer_watched():
    value()
    plans.remove_trigger(watch(KEY, 1, 2), trustee())
    assert "no longer watches" in breaches().get().update


def test_missing_figures_give_no_all_clear():
    trigger = watch(KEY, 5, 10)
    assert scheme_readings([trigger], None)[KEY].level is None
    value()
    assert scheme_readings([trigger], funding())[KEY].level == Level.WITHIN
    employ("BANK")
    assert scheme_readings([trigger], funding())[KEY].level is None


def correct_deficit(deficit, ago=100):
    held = Valuation.objects.get(valued_on=days_ago(ago))
    key = {"scheme": "ALPHA", "valued_on": held.valued_on, "basis": held.basis}
    edit = Edit("valuations", key | {"assets": held.assets}, key | {"assets": held.liabilities - deficit})
    with workers():
        correct([edit], reason="Mistyped")


@pytest.mark.parametrize(
    "put_right",
    [
        lambda: correct_deficit(1_800_000),
        lambda: remove(Valuation.objects.get(), reason="Another scheme's"),
        lambda: correct_figures("MILL", pre_tax_profit=9_000_000),
        lambda: correct_figures("YARD", pre_tax_profit=9_000_000),
    ],
    ids=["valuation", "removed valuation", "largest employer", "other employer"],
)
def test_a_correction_withdraws_the_breach_and_tells_those_who_were_alerted(people, put_right):
    employ("YARD")
    value(deficit=18_000_000)
    watch(KEY, 5, 10)
    put_right()
    assert breaches().get().withdrawn_on == days_ago(0)
    told = Alert.objects.get(is_withdrawal=True)
    assert (told.user, told.headline) == (people.trustee, "breach withdrawn for deficit against profit")


def test_a_red_that_should_have_been_amber_is_lowered():
    value(deficit=18_000_000)
    watch(KEY, 5, 10)
    correct_deficit(9_000_000)
    assert breaches().open().get().level == Level.AMBER


def test_a_breach_that_follows_a_correction_says_so():
    value()
    watch(KEY, 5, 10)
    correct_deficit(18_000_000)
    assert "This follows a correction" in Alert.objects.get(scheme="ALPHA").lines[1]


@pytest.mark.parametrize("later_deficit", [1_000_000, 17_000_000])
def test_a_true_breach_stands_when_a_later_valuation_is_corrected(later_deficit):
    value(deficit=18_000_000, ago=900)
    watch(KEY, 5, 10)
    value(deficit=later_deficit, ago=600)
    correct_deficit(2_000_000, ago=600)
    assert breaches().open().get().update.startswith("It is now back within the trigger")


def test_a_true_breach_stands_when_the_employers_have_since_changed():
    value(deficit=18_000_000)
    watch(KEY, 7, 10)
    employ("YARD")
    file_accounts(100)
    correct_figures("MILL", employees=101)
    assert breaches().open().get().level == Level.RED


def test_what_if_adds_a_dividend_to_those_paid(as_):
    correct_figures("MILL", dividends_paid=300_000)
    value()
    watch("dividends_to_contributions", 2, 4)
    page = send(as_("trustee"), {"event": "own-dividend", "own-dividend-amount0": "1.2m"})
    assert "Shareholders got £1.5m: £5.00 for each £1" in page.text
    assert "The funding would breach the red trigger of Alpha Scheme" in page.text


def test_what_if_says_when_it_cannot_add_a_dividend_to_those_paid(as_):
    page = send(as_("trustee"), {"event": "own-dividend", "own-dividend-amount0": "1.2m"})
    assert "as these stay unknown: dividends paid." in page.text


def test_what_if_shows_before_and_after(as_):
    value()
    watch(KEY, 5, 10)
    page = send(as_("trustee"), {"own-pre_tax_profit": "-3000000"})
    assert "4 years of their profit" in page.text
    assert "the employers made a loss of £3m" in page.text
    assert "The funding would breach the red trigger of Alpha Scheme" in page.text
    assert not breaches()


def test_what_if_adds_in_the_employers_of_other_groups(as_):
    load(accounts=[accounts("BANK")])
    employ("BANK")
    value()
    page = send(as_("trustee"), {"own-pre_tax_profit": "-500000"})
    assert "6 years of their profit of £1m" in page.text
    assert "The total hides a loss at Millrace Paper" in page.text


def test_what_if_keeps_a_schemes_funding_from_those_outside_it(as_):
    value()
    employ("YARD")
    assert "deficit of £6m" in as_("trustee").get(url()).text
    assert "deficit of £6m" not in as_("employer").get(url()).text
    assert "deficit of £6m" not in as_("outsider").get(url("YARD")).text
