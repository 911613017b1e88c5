from datetime import timedelta

import pytest
from django.core import mail
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from portal.access.models import AccessChange, Invitation, Membership, User
from portal.alerts.models import Subscription
from portal.mail.models import Message
from tests.portal.people.steps import is_signed_in, last_link, post, sign_in
from tests.records import PASSWORD, workers

NEW = "new@example.com"
ACCEPTANCE = {"name": "New Adviser", "password1": PASSWORD, "password2": PASSWORD}


@pytest.fixture
def link(as_):
    post(as_("trustee"), "/schemes/ALPHA/people/", email="New@Example.com", level="delegate")
    return last_link(NEW)


def test_an_invitation_gives_a_password_and_the_scheme(link, client):
    assert mail.outbox[0].subject == "You are invited to the Pension Score Portal"
    assert client.post(link, ACCEPTANCE, follow=True).redirect_chain[-1][0] == "/schemes/ALPHA/"
    assert client.get("/schemes/BETA/").status_code == 404
    later = Client()
    sign_in(later, NEW, PASSWORD)
    assert is_signed_in(later)


def test_an_invitation_works_once_and_opening_it_does_not_use_it(link, client):
    assert [client.get(link).status_code for _ in range(2)] == [200, 200]
    client.post(link, ACCEPTANCE)
    other = "another long password"
    assert Client().post(link, ACCEPTANCE | {"password1": other, "password2": other}).status_code == 404
    assert User.objects.get(email=NEW).check_password(PASSWORD)


def test_the_link_is_not_kept_once_it_is_sent(link):
    token = link.split("/")[2]
    assert token not in str([*Invitation.objects.values(), *Message.objects.values()])


def test_a_lapsed_invitation_cannot_be_revived_by_a_password_reset(link, client, time_machine):
    time_machine.move_to(timezone.now() + timedelta(days=7, minutes=1))
    assert client.post(link, ACCEPTANCE).status_code == 404
    post(client, "/account/password/reset/", email=NEW)
    assert len(mail.outbox) == 1


def test_sending_again_replaces_the_link(link, as_, client):
    post(as_("trustee"), f"/roles/{Membership.objects.get(user__email=NEW).pk}/resend/")
    assert (client.get(link).status_code, client.get(last_link(NEW)).status_code) == (404, 200)


def test_removal_withdraws_the_invitation(link, as_, client):
    post(as_("trustee"), f"/roles/{Membership.objects.get(user__email=NEW).pk}/remove/")
    assert client.get(link).status_code == 404


@pytest.mark.parametrize(
    ("first", "second", "complaint"),
    [("short", "short", "too short"), (PASSWORD, PASSWORD + "!", "not the same")],
)
def test_a_bad_password_leaves_the_invitation_open(link, client, first, second, complaint):
    assert complaint in client.post(link, ACCEPTANCE | {"password1": first, "password2": second}).text
    assert client.get(link).status_code == 200


def test_someone_with_an_account_is_told_but_gets_no_way_to_set_its_password(as_, people):
    post(as_("trustee"), "/schemes/ALPHA/people/", email=people.outsider.email, level="delegate")
    assert last_link(people.outsider.email) == "/"
    assert as_("outsider").get("/schemes/ALPHA/").status_code == 200


def test_names_stay_text_in_the_invitation(as_, people):
    User.objects.filter(pk=people.trustee.pk).update(name="<b>Smith</b> & Co")
    post(as_("trustee"), "/schemes/ALPHA/people/", email=NEW, level="delegate")
    assert "<b>Smith</b> & Co" in mail.outbox[0].body
    assert "&lt;b&gt;Smith" in mail.outbox[0].alternatives[0].content


def test_grant_invites_the_first_admin_of_an_empty_portal(db, capsys, client):
    call_command("grant", NEW, role="admin")
    link = capsys.readouterr().out.split()[-1]
    assert "Set up your first scheme" in client.post(link, ACCEPTANCE, follow=True).text


def test_grant_starts_a_trustee_with_alerts_and_can_be_repeated(people):
    with workers():
        for _ in range(2):
            call_command("grant", people.outsider.email, role="trustee", scheme="ALPHA")
    assert Subscription.objects.get(user=people.outsider, scheme="ALPHA").score_change
    assert len(mail.outbox) == AccessChange.objects.count() == 1


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["nonsense", "--role=admin"], "valid email"),
        ([NEW, "--role=trustee"], "needs --scheme"),
        ([NEW, "--role=admin", "--scheme=ALPHA"], "does not take --scheme"),
        ([NEW, "--role=trustee", "--scheme=GAMMA"], "no scheme GAMMA"),
        ([NEW, "--role=employer", "--reference=a/b"], "no company a/b"),
        (["trustee@example.com", "--role=delegate", "--scheme=ALPHA"], "no trustee"),
    ],
)
def test_grant_refuses_and_stores_nothing(people, arguments, complaint):
    with pytest.raises(CommandError, match=complaint):
        call_command("grant", *arguments)
    assert not User.objects.filter(email=NEW).exists()
    assert not AccessChange.objects.exists()


@pytest.mark.parametrize(
    ("where", "level", "is_told"),
    [
        ("/schemes/ALPHA/", "delegate", True),
        ("/entities/MILL/", "", True),
        ("/schemes/ALPHA/", "trustee", False),
    ],
)
def test_one_who_follows_nothing_is_told_so_and_where_to_choose(as_, client, where, level, is_told):
    post(as_("admin"), f"{where}people/", email=NEW, level=level)
    assert ("no alerts until you choose" in mail.outbox[-1].body) == is_told

    page = client.post(last_link(NEW), ACCEPTANCE, follow=True)

    said = " ".join(map(str, page.context["messages"]))
    assert ("no alerts until you choose" in said, f'href="{where}alerts/"' in said) == (is_told, is_told)
    assert Subscription.objects.filter(user__email=NEW).exists() != is_told
