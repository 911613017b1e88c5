import pytest

from schemes.gazette import rounds
from tests.gazette_server import GazetteStandIn
from tests.schemes.companies_house.conftest import house  # noqa: F401
from tests.schemes.events.listening import news  # noqa: F401


@pytest.fixture
def gazette(db, settings, monkeypatch):
    """The stand-in, with the portal connected to it."""
    stand_in = GazetteStandIn()
    settings.GAZETTE, settings.GAZETTE_URL = True, stand_in.url
    monkeypatch.setattr(rounds, "TURN", 600)
    yield stand_in
    stand_in.close()
