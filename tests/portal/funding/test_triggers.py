import pytest
from django.urls import reverse

from portal.monitoring import plans
from portal.monitoring.models import Breach, Level
from portal.monitoring.trigger_levels import scheme_readings
from schemes.models import Employer
from schemes.store import remove
from tests.portal.funding.steps import employ, funding, value
from tests.portal.monitoring.steps import file_accounts, trustee, watch
from tests.portal.what_if.browsing import send, url
from tests.records import accounts, load, workers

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
