from datetime import UTC, datetime

import pytest

from tests.records import HEALTHY, load


@pytest.fixture
def december(time_machine):
    time_machine.move_to(datetime(2026, 12, 18, 12, tzinfo=UTC))


@pytest.fixture
def funded(december, book):
    """ALPHA has standing figures, and MILL has scores for 2021/22 as well as today."""
    load(
        entities=[{"reference": "MILL", "parent": None}],
        accounts=[{"reference": "MILL", "period_end": "2018-12-31", "filed_on": "2019-06-01", **HEALTHY}],
        schemes=[{"scheme": "ALPHA", "liabilities": 100_000_000, "underfunding": 10_000_000}],
    )
