from types import SimpleNamespace

import pytest
from django.test import Client

from portal.configuration import garbage_collection
from tests.records import accounts, load, person


def pytest_collection_finish():
    garbage_collection.spare()


@pytest.fixture
def book(db):
    """Scheme ALPHA, with employer MILL and guarantor BANK. Scheme BETA, with MILL's sister company YARD.

    Their parent, TOP, is in neither scheme. Neither scheme has a monitoring plan.
    """
    load(
        entities=[
            {"reference": "TOP", "name": "Topmost Holdings"},
            {"reference": "MILL", "name": "Millrace Paper", "parent": "TOP", "sic_code": "17120"},
            {"reference": "YARD", "name": "Yardarm Boats", "parent": "TOP"},
            {"reference": "BANK", "name": "Riverbank Finance"},
        ],
        accounts=[
            accounts("TOP", consolidated=True, turnover=90_000_000),
            accounts("MILL"),
            accounts("YARD"),
        ],
        ratings=[{"reference": "BANK", "agency": "sp", "rating": "A-"}],
        schemes=[{"scheme": "ALPHA", "name": "Alpha Scheme"}, {"scheme": "BETA", "name": "Beta Scheme"}],
        employers=[
            {"scheme": "ALPHA", "reference": "MILL", "members": 1200},
            {"scheme": "BETA", "reference": "YARD", "members": 80},
        ],
        guarantees=[{"scheme": "ALPHA", "reference": "BANK", "realisable_recovery": 5_000_000}],
    )


@pytest.fixture
def people(book):
    """Each role in ALPHA. The outsider is a trustee of BETA."""
    return SimpleNamespace(
        admin=person("admin@example.com", is_staff=True),
        trustee=person("trustee@example.com", "trustee", scheme="ALPHA"),
        delegate=person("delegate@example.com", "delegate", scheme="ALPHA"),
        employer=person("employer@example.com", "employer", entity="MILL"),
        outsider=person("outsider@example.com", "trustee", scheme="BETA"),
    )


@pytest.fixture
def as_(people):
    """`as_("trustee")` is a browser in which that person is signed in."""

    def signed_in(role):
        client = Client()
        client.force_login(getattr(people, role))
        return client

    return signed_in
