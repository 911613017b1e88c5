"""With no mail server the inviter is shown a link, which they could use themselves."""

import re

import pytest
from django.core.management import CommandError, call_command
from django.test import Client

from portal.access.models import Membership, User
from portal.people import grants
from tests.portal.people.steps import is_signed_in, last_link, post
from tests.portal.people.test_invitations import ACCEPTANCE, NEW
from tests.records import person, workers

ALPHA, BETA = "/schemes/ALPHA/people/", "/schemes/BETA/people/"


def offered(client, url=ALPHA, **data):
    with workers():
        page = client.post(url, {"email": NEW, "level": "delegate"} | data, follow=True).text
    assert "Invited" not in page
    found = re.search(r"/invitations/[\w-]+/", page)
    return found and found[0]


def role_url(action=""):
    return f"/roles/{Membership.objects.get(user__email=NEW, scheme='ALPHA').pk}/{action}"


@pytest.fixture
def holder(as_):
    """Signed in to the account that ALPHA's trustee's link made."""
    client = Client()
    client.post(offered(as_("trustee")), ACCEPTANCE)
    return client


def test_the_link_is_shown_once_and_works_once(as_, client):
    trustee = as_("trustee")
    link = offered(trustee)
    assert link not in trustee.get(ALPHA).text
    assert client.post(link, ACCEPTANCE, follow=True).redirect_chain[-1][0] == "/schemes/ALPHA/"
    assert [Client().get(each).status_code for each in (link, last_link(NEW))] == [404, 404]
    assert not User.objects.get(email=NEW).is_address_confirmed


def test_many_links_all_reach_the_next_page(as_):
    trustee = as_("trustee")
    for number in range(12):
        trustee.post(ALPHA, {"email": f"{number}@example.com", "level": "trustee"})
    assert len(set(re.findall(r"<code>\S+(/invitations/[\w-]+/)</code>", trustee.get("/alerts/").text))) == 12


def test_there_is_none_where_there_is_a_server(as_, settings):
    settings.EMAIL_URL = "smtp://127.0.0.1"
    assert offered(as_("trustee")) is None


def test_nobody_gets_one_to_an_account_that_exists(as_, people):
    assert offered(as_("trustee"), email=people.outsider.email) is None
    assert offered(as_("admin"), email=people.employer.email) is None


@pytest.mark.parametrize("elsewhere", [BETA, "/entities/YARD/people/", "/staff/people/"])
def test_only_staff_get_one_that_leads_elsewhere_too(as_, elsewhere):
    assert offered(as_("admin"), elsewhere)
    assert offered(as_("trustee")) is None
    assert offered(as_("trustee"), role_url("resend/")) is None
    assert offered(as_("admin"), role_url("resend/"))


def test_a_trustee_gets_none_to_an_account_that_grant_made(as_):
    call_command("grant", NEW, role="delegate", scheme="ALPHA")
    assert offered(as_("trustee"), role_url("resend/")) is None


def test_a_later_invitation_ends_it(as_, client):
    link = offered(as_("trustee"))
    assert offered(as_("outsider"), BETA) is None
    assert client.post(link, ACCEPTANCE).status_code == 404


def test_a_change_of_role_offers_the_link_that_replaces_it(as_, client):
    first, second = offered(as_("trustee")), offered(as_("trustee"), role_url(), level="trustee")
    assert [client.get(each).status_code for each in (first, second)] == [404, 200]


def test_it_ends_with_its_holders_own_access(as_, people, client):
    link = offered(as_("trustee"))
    grants.revoke(people.trustee.memberships.get(), actor=people.admin, even_if_last=True)
    assert client.post(link, ACCEPTANCE).status_code == 404


def test_its_account_takes_no_role_that_the_holder_could_not_give(holder, as_):
    user = User.objects.get(email=NEW)
    for who, url in (
        ("outsider", BETA),
        ("admin", "/entities/YARD/people/"),
        ("admin", "/staff/people/"),
        ("admin", f"/staff/people/{user.pk}/make-admin/"),
    ):
        assert (
            "may not be theirs" in as_(who).post(url, {"email": NEW, "level": "delegate"}, follow=True).text
        )
    with pytest.raises(CommandError, match="may not be theirs"):
        call_command("grant", NEW, role="admin")
    assert [holder.get(each).status_code for each in ("/schemes/BETA/", "/entities/YARD/")] == [404, 404]


def test_a_delegate_who_holds_one_is_not_promoted_through_it(as_, people, client):
    Membership.objects.filter(user=people.delegate).update(can_manage_users=True)
    client.post(offered(as_("delegate")), ACCEPTANCE)
    assert "may not be theirs" in post(as_("trustee"), role_url(), level="trustee").text


def test_its_account_can_be_demoted_after_the_holder_has_gone(holder, as_, people):
    post(as_("trustee"), role_url(), level="manager")
    person("second@example.com", "trustee", scheme="ALPHA")
    grants.revoke(people.trustee.memberships.get(), actor=people.admin)
    post(as_("admin"), role_url(), level="delegate")
    assert Membership.objects.get(user__email=NEW).title == "Delegate"


def test_an_account_from_an_administrators_link_can_join_another_scheme(as_, client):
    client.post(offered(as_("admin")), ACCEPTANCE)
    offered(as_("outsider"), BETA)
    assert client.get("/schemes/BETA/").status_code == 200


def test_staff_can_confirm_the_account(holder, as_):
    url = f"/staff/people/{User.objects.get(email=NEW).pk}/confirm/"
    assert post(as_("trustee"), url).status_code == 404
    post(as_("admin"), url)
    offered(as_("outsider"), BETA)
    assert holder.get("/schemes/BETA/").status_code == 200


def test_a_reset_by_email_confirms_it_and_shuts_the_holder_out(holder, client):
    post(client, "/account/password/reset/", email=NEW)
    typed = {"password1": "a brand new password", "password2": "a brand new password"}
    client.post(client.get(last_link(NEW)).url, typed)
    assert not is_signed_in(holder)
    assert User.objects.values_list("is_address_confirmed", "introduced_by").get(email=NEW) == (True, None)
