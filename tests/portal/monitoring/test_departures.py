from importlib import import_module

import pytest
from django.apps import apps

from portal.board_paper.paper import content
from portal.monitoring import plans
from portal.monitoring.models import Breach
from schemes.models import Employer
from schemes.store import remove, revert
from tests.portal.monitoring.steps import decide, trustee, watch
from tests.records import load, workers

pytestmark = pytest.mark.usefixtures("people")
LEFT = "Millrace Paper was removed as an employer. The reason given: “Sold”."


def leave():
    with workers():
        return remove(Employer.objects.get(scheme="ALPHA", entity="MILL"), reason="Sold").change_set


def breach():
    return watch(amber=4_000_000, red=3_000_000)


@pytest.mark.parametrize("keeps_trigger", [True, False])
def test_a_breach_is_closed_and_kept_when_its_company_leaves(as_, keeps_trigger):
    trigger = breach()
    if not keeps_trigger:
        plans.remove_trigger(trigger, trustee())
    leave()

    closed, client = Breach.objects.get(entity="MILL"), as_("trustee")
    assert (closed.is_open, closed.withdrawn_on) == (False, None)
    page = client.get(closed.get_absolute_url()).text
    assert all(each in page for each in (LEFT, closed.finding, "The board made no decision"))
    assert "your decision" not in client.get("/").text


def test_trustees_hear_of_a_departure_even_with_no_breach(as_, mailoutbox):
    leave()

    [email] = mailoutbox
    assert (email.to, LEFT in email.body) == ([trustee().email], True)
    assert LEFT in as_("trustee").get("/schemes/ALPHA/report/").text


def test_the_paper_does_not_call_a_closed_breach_a_decision(as_):
    breach()
    leave()

    page = as_("trustee").get("/schemes/ALPHA/report/")
    for words in (page.text, str(content(page.context["report"]))):
        assert "1 breach closed undecided" in words
        assert "Breaches closed without a decision" in words
        assert "decision has been recorded" not in words
        assert "Decisions made" not in words


def test_one_that_is_still_a_guarantor_keeps_its_breach():
    load(guarantees=[{"scheme": "ALPHA", "reference": "MILL"}])
    breach()
    leave()
    assert Breach.objects.get(entity="MILL").is_open


def test_a_decision_already_made_stands():
    breach()
    decide("Ask for security.")
    leave()
    assert Breach.objects.get().decision == "Ask for security."


def test_it_is_breached_afresh_if_it_comes_back():
    breach()
    with workers():
        revert(leave(), reason="It has not left")
    assert [each.is_open for each in Breach.objects.order_by("pk")] == [False, True]


def test_an_upgrade_closes_the_breaches_of_those_that_had_left():
    close = import_module("portal.monitoring.migrations.0004_close_breaches_of_leavers").close
    breach()
    close(apps, None)
    assert Breach.objects.get().is_open
    Employer.objects.filter(entity="MILL").delete()
    close(apps, None)
    assert Breach.objects.get().is_closed_unasked
