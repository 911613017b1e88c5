import re
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.test import Client
from rest_framework.throttling import UserRateThrottle

from portal.api import tokens
from portal.api.models import Token


def call(header):
    return Client().get("/api/v1/schemes/", headers={"Authorization": header})


def test_a_token_is_shown_once_stored_hashed_and_works_until_revoked(as_):
    browser = as_("trustee")
    made = browser.post("/account/tokens/", {"name": "Reports"})
    secret = re.search(r"psp_[\w-]+", made.text)[0]

    assert "no-store" in made["Cache-Control"]
    assert secret not in browser.get("/account/tokens/").text + str(Token.objects.values().get())
    assert call(f"Bearer {secret}").status_code == 200
    assert Token.objects.get().last_used_at
    browser.post(f"/account/tokens/{Token.objects.get().pk}/revoke/")
    assert call(f"Bearer {secret}").status_code == 401


def test_a_token_needs_a_name(as_):
    assert "Give it a name" in as_("trustee").post("/account/tokens/").text
    assert not Token.objects.exists()


def test_nobody_sees_or_revokes_the_token_of_another(as_, people):
    tokens.issue(people.trustee, "Private name")

    assert "Private name" not in as_("outsider").get("/account/tokens/").text
    assert as_("outsider").post(f"/account/tokens/{Token.objects.get().pk}/revoke/").status_code == 404


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer wrong", "Bearer é x", "Basic eDp5"])
def test_a_call_without_a_good_token_is_a_json_401(db, header):
    response = call(header)

    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")
    assert response.json()["detail"]


def test_a_session_does_not_open_the_data_routes(as_):
    assert as_("admin").get("/api/v1/schemes/").status_code == 401


def test_a_token_loses_access_with_its_owner(api, people):
    client = api("trustee")

    people.trustee.memberships.all().delete()
    assert client.get("/api/v1/entities/MILL/").status_code == 404
    people.trustee.is_active = False
    people.trustee.save()
    assert client.get("/api/v1/entities/").status_code == 401


def test_each_user_is_throttled_across_their_tokens(api, monkeypatch):
    monkeypatch.setitem(UserRateThrottle.THROTTLE_RATES, "user", "2/hour")

    responses = [api("trustee").get("/api/v1/schemes/") for _ in range(3)]

    assert [each.status_code for each in responses] == [200, 200, 429]
    assert int(responses[-1]["Retry-After"]) > 0
    assert api("delegate").get("/api/v1/schemes/").status_code == 200


def test_the_command_prints_a_token_alone(people):
    call_command("issue_token", "Trustee@Example.com", stdout=(out := StringIO()))

    assert tokens.use(out.getvalue().removesuffix("\n")).user == people.trustee


def test_the_command_refuses_an_unknown_or_inactive_person(people):
    people.trustee.is_active = False
    people.trustee.save()

    with pytest.raises(CommandError, match="Nobody has the email address who@"):
        call_command("issue_token", "who@example.com")
    with pytest.raises(CommandError, match="switched off"):
        call_command("issue_token", "trustee@example.com")
