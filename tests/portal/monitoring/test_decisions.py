"""One decision for several breaches, and the actions that it carries."""

from datetime import timedelta

import pytest
from django.conf import settings
from django.utils import timezone
from django.utils.module_loading import import_string

from portal.access.models import Membership
from portal.mail.models import Message
from portal.monitoring import actions
from portal.monitoring.models import Action, Breach
from tests.portal.monitoring.steps import file_accounts, log, watch
from tests.records import accounts, days_ago, load, workers


@pytest.fixture
def cash(people):
    """MILL breaches on cash and on profit, and KILN on cash."""
    load(employers=[{"scheme": "ALPHA", "reference": "KILN"}], accounts=[accounts("KILN", cash=900_000)])
    file_accounts(cash=900_000, pre_tax_profit=900_000)
    watch()
    watch("profit")
    return Breach.objects.get(entity="MILL", indicator="cash")


def filled(client, breach, **changes):
    """The form as it is offered, with a decision typed in."""
    form = client.get(breach.get_absolute_url()).context["form"]
    offered = {field.name: field.value() for field in form if field.value() is not None}
    return offered | {"decision": "We met them."} | changes


@pytest.fixture
def action(as_, people, cash, mailoutbox):
    """The delegate's, due in ten days."""
    client = as_("trustee")
    data = filled(client, cash, action_1="Get <b>a forecast</b>", owner_1=people.delegate.pk)
    mailoutbox.clear()
    with workers():
        client.post(cash.get_absolute_url(), data | {"due_1": days_ago(-10)})
    return Action.objects.get()


def chased(days, mailoutbox):
    """Who is emailed on each of the coming days, when each day's chase runs twice."""
    found = []
    for ahead in days:
        mailoutbox.clear()
        with workers():
            actions.chase(days_ago(-ahead))
            actions.chase(days_ago(-ahead))
        found += [(ahead, *each.to) for each in mailoutbox]
    return found


def test_the_companys_other_breaches_are_ticked_and_the_schemes_others_are_not(as_, cash):
    client = as_("trustee")
    page = client.post(cash.get_absolute_url(), filled(client, cash), follow=True).text

    assert "recorded for 2 breaches" in page
    assert Breach.objects.open().get().entity_id == "KILN"
    assert sum("We met them." in each for each in log()) == 2
    assert not Action.objects.exists()


def test_the_ticks_can_be_changed(as_, cash):
    client = as_("trustee")
    kiln = Breach.objects.get(entity="KILN")
    client.post(cash.get_absolute_url(), filled(client, cash, also=[], others=[kiln.pk]))

    assert Breach.objects.open().get().indicator == "profit"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"revision": 2}, "changed while you were writing"),
        ({"withdrawn_on": days_ago(0)}, "has been withdrawn"),
        ({"decided_on": days_ago(0)}, "already recorded a decision"),
    ],
)
def test_nothing_is_saved_if_any_breach_has_moved_on(as_, cash, change, message):
    client = as_("trustee")
    data = filled(client, cash, action_1="Ring them")
    Breach.objects.filter(indicator="profit").update(**change)
    response = client.post(cash.get_absolute_url(), data)

    assert message in response.text
    assert "Ring them" in response.text
    assert not Breach.objects.exclude(decision="").exists()
    assert not Action.objects.exists()
    again = {"seen": response.context["form"]["seen"].value()}
    again["also"] = [each.pk for each in response.context["form"].same_company]
    assert client.post(cash.get_absolute_url(), data | again).status_code == 302


def test_another_schemes_breach_or_person_is_refused(as_, people, cash):
    client = as_("admin")
    data = filled(client, cash)
    theirs = Breach.objects.get(entity="KILN")
    Breach.objects.filter(pk=theirs.pk).update(scheme="BETA")
    for change in ({"others": [theirs.pk]}, {"action_1": "Do it", "owner_1": people.outsider.pk}):
        assert "valid choice" in client.post(cash.get_absolute_url(), data | change).text
    assert Breach.objects.open().count() == 3


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"owner_2": ""}, "Choose who will do it"),
        ({"due_2": ""}, "Enter the date"),
        ({"due_2": days_ago(1)}, "cannot be due before"),
        ({"due_2": "9999-12-31"}, "next ten years"),
    ],
)
def test_an_action_needs_an_owner_and_a_sensible_date(as_, cash, change, message):
    client = as_("trustee")
    assert (
        message in client.post(cash.get_absolute_url(), filled(client, cash, action_2="Ring", **change)).text
    )
    assert Breach.objects.open().count() == 3


def test_the_owner_is_told_and_their_words_stay_text(as_, action, mailoutbox):
    [email] = mailoutbox
    assert email.to == ["delegate@example.com"]
    assert "Get <b>a forecast</b>" in email.body
    assert action.get_absolute_url() in email.body
    assert action.breaches.count() == 2
    pages = (
        action.get_absolute_url(),
        "/schemes/ALPHA/monitoring/breaches/",
        "/schemes/ALPHA/monitoring/log/",
    )
    for html in (email.alternatives[0][0], *(as_("trustee").get(each).text for each in pages)):
        assert "Get &lt;b&gt;a forecast" in html
        assert "<b>a forecast" not in html


def test_it_is_chased_before_it_is_due_and_then_weekly_until_done(as_, action, mailoutbox, settings):
    settings.EMAIL_URL = "smtp://127.0.0.1"
    assert chased(range(26), mailoutbox) == [(each, "delegate@example.com") for each in (7, 11, 18, 25)]
    for _ in range(2):
        as_("trustee").post(action.get_absolute_url())

    assert not Action.objects.open().exists()
    assert not chased([40], mailoutbox)
    assert [each.split()[0] for each in log()[-6:]] == ["Action", *["Reminded"] * 4, "Action"]


def test_with_no_mail_server_nobody_is_said_to_be_reminded(as_, action, mailoutbox):
    chased([7], mailoutbox)
    assert log()[-1].startswith("Could not email delegate@example.com")
    assert "Nobody is reminded" in as_("trustee").get(action.get_absolute_url()).text


def test_it_can_be_given_another_owner_and_date(as_, people, action, mailoutbox):
    mailoutbox.clear()
    change = {"rearrange": "", "owner": people.trustee.pk, "due_on": days_ago(-20)}
    for _ in range(2):
        with workers():
            as_("trustee").post(action.get_absolute_url(), change)

    assert [each.to for each in mailoutbox] == [["trustee@example.com"]]
    assert f"it was for {people.delegate}" in log()[-1]
    assert chased(range(20), mailoutbox) == [(17, "trustee@example.com")]


def test_it_cannot_be_given_to_an_outsider_and_stays_open(as_, people, action):
    change = {"rearrange": "", "owner": people.outsider.pk, "due_on": days_ago(-20)}
    page = as_("trustee").post(action.get_absolute_url(), change)

    assert set(page.context["form"].errors) == {"owner"}
    assert Action.objects.open().get().owner == people.delegate


def test_the_trustees_are_chased_once_the_owner_has_left(as_, people, action, mailoutbox):
    Membership.objects.filter(user=people.delegate).delete()

    assert chased([11], mailoutbox) == [(11, "trustee@example.com")]
    assert "no longer has access" in mailoutbox[0].body
    assert "no longer has access" in as_("trustee").get(action.get_absolute_url()).text


def test_the_scheduler_chases_in_the_morning(action, monkeypatch):
    task = import_string(settings.CELERY_BEAT_SCHEDULE["chase-actions"]["task"])
    Action.objects.update(due_on=days_ago(1), chased_on=days_ago(1))
    six = timezone.localtime().replace(hour=6)
    for now, count in ((six, 0), (six + timedelta(hours=1), 1)):
        monkeypatch.setattr(timezone, "now", lambda now=now: now)
        task()
        assert Message.objects.filter(subject__startswith="Action overdue").count() == count


def test_outsiders_can_neither_see_an_action_nor_finish_it(as_, action):
    for role in ("employer", "outsider"):
        for path in (action.get_absolute_url(), action.get_absolute_url().replace("ALPHA", "BETA")):
            assert as_(role).get(path).status_code == as_(role).post(path).status_code == 404
    assert Action.objects.open().exists()
