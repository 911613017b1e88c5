import pytest

from schemes.events.recording import events_recorded
from schemes.models import Event
from schemes.month_ends import uk_today


@pytest.fixture
def news():
    """Gives what has been announced since it was last asked: `+kind` if raised, and `-kind` if withdrawn."""
    heard = []

    def listen(raised, withdrawn, **kwargs):
        heard.extend([f"+{each.kind}" for each in raised] + [f"-{each.kind}" for each in withdrawn])

    def since_last_asked():
        latest = sorted(heard)
        heard.clear()
        return latest

    events_recorded.connect(listen)
    yield since_last_asked
    events_recorded.disconnect(listen)


def live():
    return sorted(Event.objects.live(uk_today()).values_list("kind", flat=True))
