import logging
import time
from datetime import timedelta

import pytest
from django.utils import timezone

from schemes.companies_house import client
from schemes.companies_house.client import Client
from schemes.companies_house.errors import RateLimitError, RegisterError, TooLargeError, UnavailableError
from schemes.companies_house.models import Allowance
from schemes.companies_house.register import Register
from tests.companies_house_server import HANG_UP, KEY, PDF, SIGNATURE, StandIn
from tests.schemes.companies_house.steps import A_PDF, NUMBER, charge


@pytest.fixture
def register(house):
    house.company(NUMBER)
    house.documents["doc"] = {PDF: A_PDF}
    with Client() as connection:
        yield Register(connection.get)


def test_the_key_is_not_sent_to_the_redirects_host(house, register):
    assert register.content("doc", PDF) == A_PDF
    assert [(each.host, "authorization" in each.headers) for each in house.requests] == [
        ("documents", True),
        ("store", False),
    ]


def test_neither_the_key_nor_a_signed_address_is_logged_or_reported(house, register, caplog):
    caplog.set_level(logging.DEBUG)
    register.content("doc", PDF)
    house.fail("/signed/", HANG_UP, times=3)
    with pytest.raises(UnavailableError) as raised:
        register.content("doc", PDF)
    assert raised.value.__suppress_context__
    assert not [secret for secret in (KEY, SIGNATURE) if secret in caplog.text + str(raised.value)]


def test_a_refusal_at_the_signed_address_is_not_blamed_on_the_key(house, register):
    house.fail("/signed/", 403)
    with pytest.raises(UnavailableError, match="error 403"):
        register.content("doc", PDF)


def test_endless_redirects_are_given_up(house, register):
    house.fail("/signed/", 302, times=50, headers={"Location": f"{house.url('store')}/signed/doc"})
    with pytest.raises(UnavailableError):
        register.content("doc", PDF)
    assert len(house.paths("store")) == client.MOST_REDIRECTS


def test_loopback_is_reached_without_the_environments_proxy(register, monkeypatch):
    proxy = StandIn()
    for name in ("http_proxy", "HTTP_PROXY", "all_proxy"):
        monkeypatch.setenv(name, proxy.url("api"))
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    try:
        assert register.content("doc", PDF) == A_PDF
    finally:
        proxy.close()
    assert not proxy.requests


def test_with_no_key_nothing_is_asked(house, register, settings):
    settings.COMPANIES_HOUSE_API_KEY = ""
    with pytest.raises(RegisterError, match="No API key"):
        register.profile(NUMBER)
    assert not house.requests


@pytest.mark.parametrize("fault", [502, HANG_UP, 200])
def test_a_stray_fault_is_retried(house, register, fault):
    house.fail("/company", fault, times=2)
    assert register.profile(NUMBER)["company_number"] == NUMBER
    assert Allowance.objects.get().remaining == 597


def test_a_download_over_the_limit_is_abandoned(register, monkeypatch):
    monkeypatch.setattr(client, "LARGEST_DOCUMENT", 5)
    with pytest.raises(TooLargeError):
        register.content("doc", PDF)


def test_a_list_is_paged_to_its_end_whatever_the_page_size(house, register):
    house.page_size = 2
    house.companies[NUMBER].charges = charges = [charge(each, "2020-01-01") for each in range(5)]
    assert register.charges(NUMBER) == charges
    assert [each.query["start_index"] for each in house.requests] == ["0", "2", "4"]


@pytest.mark.parametrize("items", [[], [charge("a", "2020-01-01")]])
def test_part_of_a_list_is_never_taken_for_the_whole(house, register, items):
    house.bodies[f"/company/{NUMBER}/charges"] = {"total_count": 2, "items": items}
    with pytest.raises(UnavailableError, match="part of a list"):
        register.charges(NUMBER)


def test_clients_share_one_count_in_which_a_404_counts_and_staff_have_a_reserve(house, register):
    Allowance.objects.create(host="api", remaining=31, resets_at=timezone.now() + timedelta(minutes=4))
    assert register.insolvency_cases(NUMBER) == []
    with Client() as other, pytest.raises(RateLimitError):
        Register(other.get).profile(NUMBER)
    with Client(may_use_reserve=True) as staff:
        Register(staff.get).profile(NUMBER)
    assert len(house.requests) == 2


@pytest.mark.parametrize(
    ("host", "header"), [("api", "X-Ratelimit-Remain"), ("documents", "X-Ratelimit-Remaining")]
)
def test_each_host_has_its_own_allowance_which_follows_its_headers(house, register, host, header):
    reset = int(time.time()) + 100
    house.headers[host] = {header: 0, "X-Ratelimit-Reset": reset}
    asks = {"api": lambda: register.profile(NUMBER), "documents": lambda: register.formats("doc")}
    spent = asks.pop(host)
    spent()
    with pytest.raises(RateLimitError) as raised:
        spent()
    assert round(raised.value.until.timestamp()) == reset + 1
    assert asks.popitem()[1]()


@pytest.mark.parametrize(
    ("headers", "seconds"), [({}, 300), ({"Retry-After": 120}, 120), ({"X-Ratelimit-Reset": "soon"}, 300)]
)
def test_a_429_stops_all_requests_until_the_window_ends(house, register, headers, seconds):
    house.fail("/company", 429, headers=headers)
    before = timezone.now()
    for _ in range(2):
        with pytest.raises(RateLimitError) as raised:
            register.profile(NUMBER)
    assert before <= raised.value.until - timedelta(seconds=seconds) <= timezone.now()
    assert len(house.requests) == 1
    Allowance.objects.update(resets_at=timezone.now())
    assert register.profile(NUMBER)
