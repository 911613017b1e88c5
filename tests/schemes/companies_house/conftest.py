import pytest

from schemes.companies_house import client, rounds
from tests.companies_house_server import KEY, StandIn
from tests.schemes.events.listening import news  # noqa: F401


@pytest.fixture
def house(db, settings, monkeypatch):
    """The stand-in, with the portal connected to it."""
    stand_in = StandIn()
    settings.COMPANIES_HOUSE_API_KEY = KEY
    settings.COMPANIES_HOUSE_API_URL = stand_in.url("api")
    settings.COMPANIES_HOUSE_DOCUMENT_URL = stand_in.url("documents")
    monkeypatch.setattr(client, "PAUSES", (0, 0))
    monkeypatch.setattr(rounds, "TURN", 600)
    yield stand_in
    stand_in.close()
