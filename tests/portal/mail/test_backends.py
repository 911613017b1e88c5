"""Whichever kind of TLS the address names, mail goes by the kind that the server speaks."""

import pytest

from portal.configuration import mail
from portal.mail import delivery
from portal.mail.failures import Cause

TO = "admin@example.com"
pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("scheme", ["smtp", "smtps", "smtp+tls", "smtp+ssl"])
@pytest.mark.parametrize("kind", ["ssl_context", "tls_context"])
def test_any_scheme_works_on_the_port_for_tls(server, tls, use, monkeypatch, scheme, kind):
    monkeypatch.setattr(mail, "_TLS_PORT", server.port)
    use(f"{scheme}://127.0.0.1:{server.port}")
    server.start(**{kind: tls}, require_starttls=kind == "tls_context" and scheme != "smtp")

    assert delivery.send_test(TO) == "250 2.0.0 Queued as <1>"


@pytest.mark.parametrize("scheme", ["smtps", "smtp+tls", "smtp+ssl"])
def test_a_password_goes_by_starttls_and_never_in_the_clear(server, tls, use, scheme):
    use(f"{scheme}://me:p%40ssword@127.0.0.1:{server.port}")
    server.start(auth_require_tls=False)
    assert (delivery.send_test(TO).cause, server.sign_ins) == (Cause.ENCRYPTION, [])

    server.stop()
    server.start(tls_context=tls, require_starttls=True, auth_required=True)
    delivery.send_test(TO)
    assert (server.sign_ins, len(server.received)) == (["p@ssword"], 1)


@pytest.mark.parametrize("kind", ["ssl_context", "tls_context"])
def test_a_certificate_that_is_not_trusted_is_refused(server, tls, use, monkeypatch, kind):
    monkeypatch.delenv("SSL_CERT_FILE")
    use(f"smtps://127.0.0.1:{server.port}")
    server.start(**{kind: tls})

    assert (delivery.send_test(TO).cause, server.received) == (Cause.ENCRYPTION, [])


def test_a_password_that_cannot_be_sent_is_not_quoted(server, tls, use):
    use(f"smtp+tls://me:p%C2%A3ssword@127.0.0.1:{server.port}")
    server.start(tls_context=tls)

    assert delivery.send_test(TO).words == "The user and password may hold only ASCII characters."
