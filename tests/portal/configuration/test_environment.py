"""The settings, read afresh under each environment."""

import os
import runpy
import ssl

import pytest

import portal.settings

HTTPS = "https://scores.example"


@pytest.fixture
def read(monkeypatch, tmp_path):
    def settings_with(**variables):
        monkeypatch.setattr(os, "environ", {"PORTAL_DATA_DIR": str(tmp_path), **variables})
        try:
            return runpy.run_path(portal.settings.__file__)
        finally:
            monkeypatch.undo()

    return settings_with


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("PORTAL_URL", "scores.example"),
        ("PORTAL_URL", "https://scores.example/portal"),
        ("PORTAL_URL", "https://scores.example:port"),
        ("PORTAL_URL", "https://[scores"),
        ("PORTAL_DATA_DIR", "~nobody-of-this-name/data"),
        ("PORTAL_IDLE_MINUTES", "half an hour"),
        ("PORTAL_IDLE_MINUTES", "-5"),
        ("PORTAL_PROXY_COUNT", "1.5"),
        ("PORTAL_REQUIRE_TWO_STEP", "ture"),
        ("PORTAL_SECRET_KEY", "hunter2"),
        ("PORTAL_DEBUG", "true"),
        ("PORTAL_EMAIL_FROM", "The portal"),
        ("DATABASE_URL", "mysql://me:hunter2@db/portal"),
        ("DATABASE_URL", "postgres://me:hunter2#@db/portal"),
        ("REDIS_URL", "cache:6379"),
        ("REDIS_URL", "redis://cache/first"),
        ("EMAIL_URL", "mail.example"),
        ("COMPANIES_HOUSE_API_URL", "register"),
    ],
)
def test_a_bad_value_is_named_but_not_repeated(read, name, value):
    with pytest.raises(SystemExit, match=f"{name} must") as refusal:
        read(**{"PORTAL_URL": HTTPS, name: value})

    assert value not in str(refusal.value)


def test_a_blank_value_is_unset(read):
    assert read(PORTAL_IDLE_MINUTES="", PORTAL_DEBUG=" ", DATABASE_URL="")["IDLE_MINUTES"] == 30


def test_the_address_is_put_as_browsers_send_it(read):
    assert read(PORTAL_URL="HTTPS://Scores.Example:443/")["CSRF_TRUSTED_ORIGINS"] == [HTTPS]


@pytest.mark.parametrize(
    ("variables", "is_believed"),
    [({}, False), ({"PORTAL_URL": HTTPS}, True), ({"PORTAL_URL": HTTPS, "PORTAL_PROXY_COUNT": "0"}, False)],
)
def test_a_proxys_header_is_believed_only_where_there_is_one(read, variables, is_believed):
    assert bool(read(**variables)["SECURE_PROXY_SSL_HEADER"]) == is_believed


def test_a_broker_over_tls_must_have_a_good_certificate(read):
    assert read(REDIS_URL="rediss://cache/0")["CELERY_BROKER_USE_SSL"] == {"ssl_cert_reqs": ssl.CERT_REQUIRED}


@pytest.mark.parametrize(
    ("url", "port", "first_tried"),
    [
        *((f"{scheme}://mail:465", 465, "SSL") for scheme in ("smtp", "smtps", "smtp+tls", "smtp+ssl")),
        ("smtps://mail:587", 587, "TLS"),
        ("smtps://mail", 25, "TLS"),
        ("smtp+ssl://mail", 465, "SSL"),
        ("smtp://mail:587?email_use_tls=1", 587, "TLS"),
        ("smtp://mail:25", 25, ""),
    ],
)
def test_the_port_helps_to_choose_the_kind_of_tls(read, url, port, first_tried):
    made = read(EMAIL_URL=url)
    kinds = "".join(each for each in ("SSL", "TLS") if made[f"EMAIL_USE_{each}"])
    assert (made["EMAIL_PORT"], kinds) == (port, first_tried)


MICROSOFT = {
    "EMAIL_URL": "smtp+tls://portal%40example.com@smtp.office365.com:587",
    "PORTAL_MICROSOFT_TENANT": "a-tenant",
    "PORTAL_MICROSOFT_CLIENT_ID": "a-client",
    "PORTAL_MICROSOFT_CLIENT_SECRET": "hunter2",
}


def test_microsoft_365_sends_from_its_mailbox(read):
    made = read(**MICROSOFT)
    assert made["DEFAULT_FROM_EMAIL"] == "Pension Score Portal <portal@example.com>"
    assert made["EMAIL_MICROSOFT_SECRETS"]["authority"] == "https://login.microsoftonline.com/a-tenant"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *((name, "") for name in MICROSOFT),
        ("PORTAL_MICROSOFT_TENANT", "http://login.example/a-tenant"),
        ("EMAIL_URL", "smtp://portal%40example.com@mail:587"),
        ("EMAIL_URL", "smtp+tls://mail:587"),
        ("EMAIL_URL", "smtp+tls://portal%40example.com:hunter2@mail:587"),
    ],
)
def test_microsoft_365_half_set_up_is_refused(read, name, value):
    with pytest.raises(SystemExit, match=f"{name} must") as refusal:
        read(**MICROSOFT | {name: value})

    assert "hunter2" not in str(refusal.value)
