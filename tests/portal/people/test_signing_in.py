from datetime import timedelta

import pytest
from allauth.mfa.totp.internal import auth as totp
from django.core import mail
from django.test import Client
from django.utils import timezone

from portal.api import tokens
from tests.portal.people.steps import is_signed_in, last_link, post, sign_in
from tests.records import PASSWORD

EMAIL = "trustee@example.com"


def turn_on_two_step(client):
    """Returns the recovery codes."""
    client.post("/account/reauthenticate/", {"password": PASSWORD})
    secret = client.get("/account/two-step/totp/activate/").context["form"].secret
    code = totp.format_hotp_value(totp.hotp_value(secret, int(timezone.now().timestamp()) // 30))
    return client.post("/account/two-step/totp/activate/", {"code": code}, follow=True).context[
        "unused_codes"
    ]


def test_nobody_can_sign_up(client, db):
    assert client.get("/account/signup/").status_code == 404


def test_a_forgotten_password_is_reset_by_email_and_old_sessions_end(as_, client):
    elsewhere = as_("trustee")
    post(client, "/account/password/reset/", email=EMAIL)
    form = client.get(last_link(EMAIL)).url
    client.post(form, {"password1": "a brand new password", "password2": "a brand new password"})
    sign_in(client, EMAIL, "a brand new password")
    assert is_signed_in(client)
    assert not is_signed_in(elsewhere)


def test_a_reset_revokes_that_persons_api_tokens(people, client):
    own, another = (tokens.issue(each, "A script") for each in (people.trustee, people.delegate))
    post(client, "/account/password/reset/", email=EMAIL)
    assert tokens.use(own)
    form = client.get(last_link(EMAIL)).url
    typed = {"password1": "a brand new password", "password2": "a brand new password"}
    assert "API tokens have been revoked" in client.post(form, typed, follow=True).text
    assert (tokens.use(own), tokens.use(another).user) == (None, people.delegate)


def test_a_reset_does_not_say_who_has_an_account(people, client):
    known, unknown = (
        post(client, "/account/password/reset/", email=each) for each in (EMAIL, "no@example.com")
    )
    assert known.url == unknown.url
    assert [message.to for message in mail.outbox] == [[EMAIL]]


def test_guessing_is_throttled_for_a_while(people, client, time_machine):
    for _ in range(5):
        sign_in(client, EMAIL, "a wrong guess")
    assert "Too many failed" in sign_in(client, EMAIL, PASSWORD).text
    time_machine.move_to(timezone.now() + timedelta(minutes=6))
    sign_in(client, EMAIL, PASSWORD)
    assert is_signed_in(client)


def test_activity_keeps_a_session_and_idleness_ends_it(as_, time_machine):
    client = as_("trustee")
    for _ in range(3):
        time_machine.move_to(timezone.now() + timedelta(minutes=29))
        assert is_signed_in(client)
    time_machine.move_to(timezone.now() + timedelta(minutes=31))
    assert "signed out after 30 minutes" in client.get("/schemes/ALPHA/", follow=True).text
    assert not is_signed_in(client)


@pytest.fixture
def recovery_codes(people, client):
    sign_in(client, EMAIL, PASSWORD)
    return turn_on_two_step(client)


def test_with_two_step_a_password_is_not_enough_and_a_recovery_code_works_once(recovery_codes):
    for works in (True, False):
        client = Client()
        sign_in(client, EMAIL, PASSWORD)
        assert not is_signed_in(client)
        client.post("/account/two-step/authenticate/", {"code": recovery_codes[0]})
        assert is_signed_in(client) == works


def test_staff_can_reset_two_step(recovery_codes, as_, people):
    post(as_("admin"), f"/staff/people/{people.trustee.pk}/reset-two-step/")
    assert not people.trustee.has_two_step


def test_compulsory_two_step_comes_before_any_page_and_cannot_be_turned_off(people, client, settings):
    settings.REQUIRE_TWO_STEP = True
    sign_in(client, EMAIL, PASSWORD)
    for url in ("/schemes/ALPHA/", "/account/tokens/", "/entities/?format=csv"):
        assert client.get(url).url == "/account/two-step/totp/activate/"
    turn_on_two_step(client)
    assert client.get("/schemes/ALPHA/").status_code == 200
    assert "Turn it off" not in client.get("/account/two-step/").text
    client.post("/account/two-step/totp/deactivate/")
    assert people.trustee.has_two_step
