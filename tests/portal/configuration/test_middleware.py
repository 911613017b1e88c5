import pytest
from django.test import Client
from django.urls import reverse

from portal.api import tokens
from tests.portal.every_route import make_records
from tests.portal.test_every_route import walked

#: Too large for a 32-bit column, too large for a 64-bit one, and too long for `int`.
HUGE = [str(2**40), "9" * 30, "9" * 5000]


@pytest.fixture
def staff(people):
    client = Client(headers={"Authorization": f"Bearer {tokens.issue(people.admin, 'Walk')}"})
    client.force_login(people.admin)
    return client


@pytest.mark.parametrize("path", ["/", "/admin/", "/api/", "/api/v1/schemes/", "/nowhere/", "/about"])
def test_no_page_may_be_kept_or_run_inline_code(staff, path):
    response = staff.get(path)

    assert {"private", "no-store"} <= set(response["Cache-Control"].split(", "))
    assert "default-src 'none'; script-src 'self'; style-src 'self';" in response["Content-Security-Policy"]


def test_a_static_file_has_the_policy_and_may_be_kept(client):
    response = client.get("/static/img/icon.svg")

    assert b"<svg" in b"".join(response)
    assert "default-src 'none'" in response["Content-Security-Policy"]
    assert "no-store" not in response.get("Cache-Control", "")


def test_an_unusable_address_is_refused_as_a_page_or_as_json(staff):
    assert "Page not found" in staff.get("/schemes/A%00/").text
    assert staff.get("/schemes/ALPHA/?q=%00").status_code == 400
    assert staff.get("/admin/schemes/entity/?%00=1").status_code == 400
    assert staff.get("/admin/schemes/entity/%00/change/").status_code == 404
    assert "NUL" in staff.get("/api/v1/entities/?search=%00").json()["detail"]


@pytest.mark.parametrize("number", HUGE, ids=len)
def test_a_huge_id_in_a_query_finds_nothing_or_is_refused(staff, number):
    response = staff.get("/admin/schemes/accounts/", {"id__in": number})

    assert response.status_code == 400 or response.context["cl"].result_count == 0


def test_a_long_reference_can_still_be_searched_for(staff):
    assert staff.get("/schemes/ALPHA/", {"q": "1" * 20}).status_code == 200


def test_no_route_fails_on_a_nul_or_a_huge_number_in_its_path(staff, people):
    common, particular = make_records(people)
    statuses = {}
    for name, arguments in walked():
        values = {each: (common | particular.get(name, {}))[each] for each in arguments}
        for argument in set(arguments) - {"uidb36", "key"}:
            address = reverse(name, kwargs=values | {argument: 123454321})
            for bad in ["%00", *HUGE]:
                statuses[name, argument, bad[:40]] = staff.get(address.replace("123454321", bad)).status_code

    assert len(statuses) > 100
    assert not {key: status for key, status in statuses.items() if status not in (400, 404, 405)}
