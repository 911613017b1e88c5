import pytest

from portal.configuration import mail
from portal.mail.backends import ServerBackend
from tests.mail_server import MailServer
from tests.portal.mail.stand_ins import certify


@pytest.fixture
def use(settings, monkeypatch):
    """`use(url)` sets the portal up as that EMAIL_URL would."""
    monkeypatch.setattr(ServerBackend, "_greets_in_plain_text", set())

    def configure(url):
        made = {"EMAIL_URL": url, "EMAIL_MICROSOFT_SECRETS": mail.microsoft_app(url), **mail.server(url)}
        for name, value in made.items():
            setattr(settings, name, value)

    return configure


@pytest.fixture
def server(use):
    server = MailServer()
    use(server.url)
    yield server
    server.stop()


@pytest.fixture
def tls(tmp_path, monkeypatch):
    """A server's context, whose certificate the portal trusts."""
    path = tmp_path / "stand-in.pem"
    for name in ("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE"):
        monkeypatch.setenv(name, str(path))
    return certify(path)
