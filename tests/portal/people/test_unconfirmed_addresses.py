"""An address typed into a page may be a stranger's."""

import re
from datetime import timedelta
from importlib import import_module

import pytest
from django.apps import apps
from django.core.management import call_command
from django.utils import timezone

from portal.access.models import User
from portal.alerts.models import Alert, Subscription
from portal.alerts.tasks import email_alerts
from portal.mail import delivery, outbox
from portal.mail.models import Message
from portal.people import grants
from tests.portal.people.steps import last_link, post
from tests.portal.people.test_copied_links import offered
from tests.portal.people.test_invitations import ACCEPTANCE, NEW
from tests.records import correct_figures, workers

SERVER = "smtp://127.0.0.1"


@pytest.fixture
def heard(mailoutbox, settings):
    settings.EMAIL_URL = SERVER

    def everything():
        return " ".join(
            f"{each.subject} {each.body} {each.alternatives[0].content}"
            for each in mailoutbox
            if each.to == [NEW]
        )

    return everything


def tell():
    """As every part of the portal does."""
    outbox.queue(User.objects.get(email=NEW), "Millrace Paper has failed", "mail/base", {})
    for _ in range(2):
        delivery.send_due()


@pytest.mark.parametrize("url", ["/schemes/ALPHA/people/", "/entities/MILL/people/", "/staff/people/"])
def test_it_hears_no_name_until_its_owner_accepts(as_, client, heard, url):
    post(as_("admin"), url, email=NEW, level="trustee")
    tell()
    assert not re.search("Alpha|Millrace|ALPHA|MILL", heard())

    client.post(last_link(NEW), ACCEPTANCE)
    tell()
    assert "Millrace" in heard()


def test_an_alert_is_withheld_once_and_waits_in_the_portal(as_, heard):
    post(as_("trustee"), "/schemes/ALPHA/people/", email=NEW, level="trustee")
    correct_figures("MILL", pre_tax_profit=-2_000_000, cash=50_000)
    with workers():
        email_alerts()
    assert "Millrace" not in heard()
    assert Alert.objects.filter(user__email=NEW).exists()
    withheld = Message.objects.filter(user__email=NEW, is_nameless=False)
    assert list(withheld.values_list("status", "text")) == [("withheld", "")]


def test_grant_vouches_for_it(as_, heard):
    post(as_("trustee"), "/schemes/ALPHA/people/", email=NEW, level="trustee")
    with workers():
        call_command("grant", NEW, role="trustee", scheme="ALPHA")
    tell()
    assert "You are invited to Alpha Scheme" in heard()
    assert "Millrace" in heard()


def test_one_who_joined_by_a_copied_link_is_told_weekly_that_there_is_news(
    as_, client, heard, settings, time_machine
):
    settings.EMAIL_URL = ""
    client.post(offered(as_("trustee")), ACCEPTANCE)
    settings.EMAIL_URL = SERVER
    assert "You are not emailed alerts" in client.get("/alerts/").text
    for _ in range(2):
        time_machine.move_to(timezone.now() + timedelta(days=7))
        tell()
        tell()
    assert Message.objects.filter(subject__startswith="There is news", status="sent").count() == 2
    assert (last_link(NEW), "Millrace" in heard()) == ("/account/password/reset/", False)


def test_an_upgrade_doubts_only_those_invited_from_a_page_who_have_not_joined(people):
    grants.make_admin(NEW, actor=people.admin)
    grants.make_admin(people.trustee.email, actor=people.admin)
    for actor in (None, people.admin):
        grants.grant(
            "vouched@example.com",
            "delegate" if actor else "trustee",
            people.outsider.memberships.get().scheme,
            actor=actor,
        )
    User.objects.update(is_address_confirmed=True)

    import_module("portal.access.migrations.0005_doubt_unaccepted_addresses").doubt(apps, None)

    assert User.objects.get(is_address_confirmed=False).email == NEW


@pytest.fixture
def copied(as_, client, heard, settings):
    """Signed in, having joined by a copied link before the portal had a mail server."""
    settings.EMAIL_URL = ""
    client.post(offered(as_("trustee")), ACCEPTANCE)
    settings.EMAIL_URL = SERVER
    return client


def test_every_withheld_alert_is_announced_whatever_came_before(copied, heard, mailoutbox):
    Subscription.objects.create(user=User.objects.get(email=NEW), scheme_id="ALPHA", score_change=True)
    tell()
    for profit in (-2_000_000, 9_000_000):
        mailoutbox.clear()
        correct_figures("MILL", pre_tax_profit=profit)
        with workers():
            email_alerts()
        delivery.send_due()
        [email] = [each for each in mailoutbox if each.to == [NEW]]
        assert email.subject == "There is an alert for you in the Pension Score Portal"
        assert "List-Unsubscribe" in email.extra_headers
        assert "Millrace" not in heard()


@pytest.mark.parametrize("url", ["/", "/schemes/ALPHA/", "/alerts/"])
def test_every_page_says_once_that_they_are_not_emailed(copied, as_, url):
    assert copied.get(url, follow=True).text.count("You are not emailed alerts") == 1
    assert "You are not emailed alerts" not in as_("trustee").get(url, follow=True).text
