import subprocess
import sys
from base64 import b64encode
from datetime import timedelta

import pytest
from django.utils import timezone

from portal.mail import delivery, holds, microsoft
from portal.mail.models import Message
from tests.portal.mail.stand_ins import CLIENT, SECRET, Entra
from tests.portal.mail.test_delivery import queue
from tests.records import person, workers


@pytest.fixture
def entra(server, tls, use, monkeypatch):
    entra = Entra(tls)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for name, value in {"TENANT": entra.tenant, "CLIENT_ID": CLIENT, "CLIENT_SECRET": SECRET}.items():
        monkeypatch.setenv(f"PORTAL_MICROSOFT_{name}", value)
    use(f"smtp+tls://portal%40example.com@127.0.0.1:{server.port}")
    server.start(tls_context=tls, require_starttls=True, auth_required=True)
    yield entra
    microsoft.forget()
    entra.stop()


@pytest.fixture
def admin(db, client):
    client.force_login(user := person("admin@example.com", is_staff=True))
    return user


def test_a_token_signs_in_and_is_kept_until_it_is_about_to_expire(entra, server, admin, time_machine):
    for minutes in (0, 30, 27):
        time_machine.move_to(timezone.now() + timedelta(minutes=minutes))
        queue(admin)
        delivery.send_due()

    first, second = (f"user=portal@example.com\1auth=Bearer {each}\1\1" for each in entra.tokens)
    assert (server.sign_ins, len(server.received)) == ([first, first, second], 3)
    asked = {
        "grant_type": "client_credentials",
        "client_id": CLIENT,
        "client_secret": SECRET,
        "scope": "https://outlook.office365.com/.default",
    }
    assert asked.items() <= entra.requests[0].items()


@pytest.mark.parametrize(
    ("refusal", "shown"),
    [
        (
            (401, {"error": "invalid_client", "error_description": f"AADSTS7000215: Bad {SECRET}"}),
            "AADSTS7000215",
        ),
        ((503, "<html>Down</html>"), "HTTP Error: 503"),
        ((200, "<html>A proxy's page</html>"), "was not JSON"),
    ],
)
def test_no_token_holds_the_mail_and_the_secret_is_not_shown(
    entra, server, admin, client, caplog, refusal, shown
):
    entra.refusal = refusal
    queue(admin)
    delivery.send_due()

    page = client.get("/staff/mail/").text
    assert shown in page
    assert SECRET not in page + client.get("/staff/status/").text + caplog.text
    entra.refusal = None
    with workers():
        client.post("/staff/mail/")
    assert (len(server.received), holds.current()) == (1, None)


def test_an_unknown_tenant_is_reported_in_microsofts_words(entra, settings):
    settings.EMAIL_MICROSOFT_SECRETS["authority"] += "-mistyped"
    assert "AADSTS90002" in delivery.send_test("admin@example.com").words


def test_a_refused_token_is_neither_shown_nor_used_again(entra, server, admin):
    token = microsoft.token()
    offered = b64encode(f"user=portal@example.com\1auth=Bearer {token}\1\1".encode()).decode()
    server.refusals["AUTH"] = f"535 5.7.3 Authentication unsuccessful {offered} {token}"

    failure = delivery.send_test(admin.email)

    assert failure.words == "535 5.7.3 Authentication unsuccessful [hidden] [hidden]"
    assert "SMTP.SendAsApp" in failure.advice
    assert microsoft.token() != token


def test_a_token_is_not_given_to_a_server_that_will_not_encrypt(entra, server, admin):
    server.stop()
    server.start(auth_require_tls=False)
    queue(admin)
    delivery.send_due()

    assert (server.sign_ins, Message.objects.get().status) == ([], "waiting")
    assert "STARTTLS" in holds.current().answer


def test_msal_is_not_loaded_until_it_is_needed():
    script = "import sys, portal.mail.microsoft; sys.exit('msal' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
