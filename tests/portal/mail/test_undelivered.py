"""What the lists of people say of mail that has not reached them."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from portal.access.models import User
from portal.mail import delivery, outbox
from tests.portal.people.steps import post

PEOPLE, NEW = "/schemes/ALPHA/people/", "new@example.com"


def invite(client, email=NEW):
    post(client, PEOPLE, email=email, level="trustee")


def test_a_refusal_is_shown_to_those_who_manage_them_and_its_words_only_to_staff(server, as_):
    server.refusals[NEW] = "550 No such mailbox"
    server.start()
    invite(as_("trustee"))

    text = as_("trustee").get(PEOPLE).text
    assert ("Invitation refused" in text, "No such mailbox" in text) == (True, False)
    assert "Invitation refused" not in as_("delegate").get(PEOPLE).text
    person = User.objects.get(email=NEW)
    for url in (PEOPLE, "/staff/people/", f"/staff/people/{person.pk}/"):
        assert "No such mailbox" in as_("admin").get(url).text

    server.refusals.clear()
    post(as_("trustee"), f"/roles/{person.memberships.get().pk}/resend/")
    assert "Invitation refused" not in as_("trustee").get(PEOPLE).text


def test_an_invitation_is_stuck_until_the_server_is_back(server, as_, time_machine):
    invite(as_("trustee"))
    assert "Invitation not sent yet" in as_("trustee").get(PEOPLE).text

    server.start()
    time_machine.move_to(timezone.now() + timedelta(minutes=20))
    delivery.send_due()
    assert "Invitation not sent yet" not in as_("trustee").get(PEOPLE).text


def test_one_that_nothing_has_tried_to_send_is_stuck_too(server, as_, time_machine):
    as_("trustee").post(PEOPLE, {"email": NEW, "level": "trustee"})
    assert "Invitation not sent yet" not in as_("trustee").get(PEOPLE).text
    time_machine.move_to(timezone.now() + timedelta(minutes=6))
    assert "Invitation not sent yet" in as_("trustee").get(PEOPLE).text


def test_a_members_address_that_has_stopped_working_is_shown(server, as_, people):
    server.refusals[people.delegate.email] = "550 No such mailbox"
    server.start()
    outbox.queue(people.delegate, "Hello", "mail/base", {})
    delivery.send_due()
    assert "Last email refused" in as_("trustee").get(PEOPLE).text


@pytest.mark.parametrize("url", [PEOPLE, "/staff/people/"])
def test_more_of_them_cost_no_more_queries(server, as_, url):
    client, counts = as_("admin"), []
    for email in (NEW, "other@example.com"):
        invite(client, email)
        with CaptureQueriesContext(connection) as queries:
            text = client.get(url).text
        counts.append(len(queries))
    assert (text.count("Invitation not sent yet"), counts[0]) == (2, counts[1])
