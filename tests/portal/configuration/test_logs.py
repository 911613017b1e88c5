import logging
from urllib.parse import quote

import pytest
from django.urls import reverse

from portal.alerts.emails import UNSUBSCRIBE
from portal.configuration import logs

SECRET = "Zq7-x_K2mW9vTT"


def logged(message, *arguments, error=None):
    failure = error and (type(error), error, None)
    return logs.Formatter().format(
        logging.LogRecord("any", logging.ERROR, "", 0, message, arguments, failure)
    )


@pytest.mark.parametrize("encode", [str, lambda link: f"/account/login/?next={quote(link, safe='')}"])
@pytest.mark.parametrize(
    ("route", "before"),
    [("accept_invitation", []), ("unsubscribe", []), ("account_reset_password_from_key", ["1"])],
)
def test_a_link_that_grants_something_is_hidden(route, before, encode):
    line = logged('"GET %s HTTP/1.1" 200', encode(reverse(route, args=[*before, SECRET])))

    assert SECRET not in line
    assert logs.HIDDEN in line
    assert line.endswith('HTTP/1.1" 200')


def test_a_signed_link_is_hidden_whole():
    assert logged(reverse("unsubscribe", args=[UNSUBSCRIBE.sign("7")])).endswith("/unsubscribe/[hidden]/")


@pytest.mark.parametrize(
    "text",
    [
        "Authorization: Bearer {}",
        "Authorization: Basic {}==",
        "no such token psp_{}",
        "postgres://portal:{}@db/portal",
        "redis://:{}@cache:6379/0",
        "smtp+tls://me%40example.com:a@{}@mail:587",
        "host=db password={} user=portal",
    ],
)
def test_a_credential_is_hidden_in_a_traceback(text):
    line = logged("It failed", error=OSError(text.format(SECRET)))

    assert "OSError" in line
    assert SECRET not in line


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("COMPANIES_HOUSE_API_KEY", SECRET),
        ("PORTAL_SECRET_KEY", SECRET),
        ("PORTAL_MICROSOFT_CLIENT_SECRET", SECRET),
        ("EMAIL_URL", f"smtp://me:{SECRET.replace('-', '%2D')}@mail"),
    ],
)
def test_a_configured_secret_is_hidden_wherever_it_appears(monkeypatch, name, value):
    monkeypatch.setenv(name, value)

    assert logged("%r was refused", SECRET).endswith("'[hidden]' was refused")


def test_an_ordinary_line_is_left_alone():
    line = "GET https://scores.example:8443/entities/01234567/?page=2 for chair@example.com"

    assert logged(line).endswith(line)
