"""Events reach the inbox, the monitoring plan and the report."""

from dataclasses import replace

import pytest

from portal.alerts.models import Alert, Subscription
from portal.monitoring.models import Breach, Level
from schemes.events.recording import Happening, record
from tests.portal.monitoring.steps import watch
from tests.records import correct_figures, current, days_ago, load, workers

pytestmark = pytest.mark.usefixtures("people")
REPORT = "/schemes/ALPHA/report/"


def befall(reference, kind="winding_up_petition", *, ago=1, withdrawn=False, severity=None, **columns):
    happening = Happening(
        reference=reference, kind=kind, key="1", on=days_ago(ago), text="A <b>bad</b> thing."
    )
    ending = {"withdrawn_on": days_ago(0), "withdrawal": "It was dismissed."} if withdrawn else {}
    with workers():
        record([replace(happening, severity=severity, **ending)], "gazette", **columns)


def heard(user):
    return [(each.entity_id, each.headline) for each in Alert.objects.filter(user=user).order_by("pk")]


def test_an_owners_red_event_is_emailed_once_and_so_is_its_withdrawal(people, mailoutbox):
    score = current("MILL")
    for is_withdrawn in (False, False, True, True):
        befall("TOP", withdrawn=is_withdrawn)

    assert heard(people.trustee) == [
        ("MILL", "winding-up petition at its owner (red)"),
        ("MILL", "winding-up petition at its owner (withdrawn)"),
    ]
    first, _ = (each for each in mailoutbox if each.to == [people.trustee.email])
    assert "This befell Topmost Holdings" in first.body
    assert "Yardarm" not in first.body
    assert "<b>bad" not in first.alternatives[0].content
    assert current("MILL") == score


@pytest.mark.parametrize(
    ("reference", "kind", "ago", "is_heard"),
    [
        ("MILL", "auditor_resigned", 1, True),
        ("MILL", "auditor_resigned", 900, False),
        ("MILL", "strike_off_stopped", 1, False),
        ("TOP", "auditor_resigned", 1, False),
        ("YARD", "winding_up_petition", 1, False),
    ],
)
def test_only_live_red_and_amber_events_are_news_and_only_red_ones_travel(
    people, reference, kind, ago, is_heard
):
    befall(reference, kind, ago=ago)

    assert bool(heard(people.trustee)) == is_heard


def test_a_note_is_heard_and_breaches_only_in_its_own_scheme(people, as_):
    load(employers=[{"scheme": "BETA", "reference": "MILL"}])
    Subscription.objects.create(user=people.employer, entity_id="MILL", events=True)
    watch("events", 1, 2)
    befall("MILL", "note", severity="red", scheme_id="BETA")

    assert heard(people.outsider) == [("MILL", "note (red)")]
    assert (heard(people.trustee), Breach.objects.count()) == ([], 0)
    for role, path in (
        ("employer", "/alerts/"),
        ("trustee", REPORT),
        ("trustee", "/schemes/ALPHA/monitoring/"),
    ):
        assert "bad&lt;" not in as_(role).get(path).text


def test_a_red_event_breaches_the_plan_and_no_correction_withdraws_that():
    watch("events", 1, 2)
    befall("TOP")
    correct_figures("MILL", employees=101)

    breach = Breach.objects.open().get()
    assert breach.level == Level.RED
    assert "winding-up petition at Topmost Holdings. The red trigger is any red event." in breach.finding


def test_the_report_leads_with_a_red_event_and_calls_that_score_no_comfort(as_):
    befall("TOP", ago=200)
    response = as_("trustee").get(REPORT)

    assert response.context["summary"][:2] == [
        "Millrace Paper had a red event, whatever the score says.",
        "The score held steady for 1 company.",
    ]
    assert "at its owner Topmost Holdings: A &lt;b&gt;bad" in response.text
    assert "Take no comfort" in response.text
