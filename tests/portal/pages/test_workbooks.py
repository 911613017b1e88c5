import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from openpyxl import load_workbook

from portal.api import tokens
from portal.levy_estimates.estimates import assess, outlook_year
from schemes.models import Scheme
from tests.records import accounts, current, load
from tests.scoring.workbook.cases import named


def opened(response):
    assert response["Content-Disposition"].startswith("attachment")
    return load_workbook(io.BytesIO(response.content), data_only=True)


def test_the_page_and_the_api_give_the_current_score(as_, people, client):
    headers = {
        "Authorization": f"Bearer {tokens.issue(people.trustee, 'Test')}",
        "Accept": "application/xlsx",
    }
    for response in (
        as_("trustee").get("/entities/MILL/what-if.xlsx"),
        client.get("/api/v1/entities/MILL/what-if.xlsx", headers=headers),
    ):
        assert named(opened(response), "score").value == pytest.approx(current("MILL").probability, rel=1e-12)


def test_the_scheme_workbook_has_its_own_companies_with_their_history(as_):
    load(entities=[{"reference": "MILL", "name": "=1+1"}])
    workbook = opened(as_("trustee").get("/schemes/ALPHA/workbook.xlsx"))
    rows = {row[1]: row for row in workbook["Month-end scores"].iter_rows(min_row=4, values_only=True)}
    assert rows.keys() == {"MILL", "BANK"}
    assert rows["MILL"][0] == "=1+1"
    assert rows["BANK"][2:] == (0.000258,) * 12


def test_queries_do_not_grow_with_the_scheme(as_, django_assert_num_queries):
    trustee = as_("trustee")
    with CaptureQueriesContext(connection) as few:
        trustee.get("/schemes/ALPHA/workbook.xlsx")
    count = len(few)
    load(
        accounts=[accounts(each) for each in "XYZ"],
        employers=[{"scheme": "ALPHA", "reference": each} for each in "XYZ"],
    )
    with django_assert_num_queries(count):
        trustee.get("/schemes/ALPHA/workbook.xlsx")


def test_the_levy_sheet_is_the_outlook_and_says_whose_terms_it_is_on(as_):
    load(schemes=[{"scheme": "ALPHA", "liabilities": 100_000_000, "underfunding": 20_000_000}])
    workbook = opened(as_("trustee").get("/schemes/ALPHA/workbook.xlsx"))
    expected = assess(Scheme.objects.get(pk="ALPHA"), outlook_year()).levy.total
    assert named(workbook, "total_levy").value == expected > 0
    about = workbook["Levy"]["A2"].value
    assert about.startswith("The levy is zero today. This is an estimate on the terms of 2021/22")


def test_the_levy_sheet_can_be_for_a_chosen_year(as_):
    workbook = opened(as_("trustee").get("/schemes/ALPHA/workbook.xlsx?levy_year=2025-26"))
    assert named(workbook, "total_levy").value == 0
    assert workbook["Levy"]["A2"].value.startswith("The levy for 2025/26 is zero")


def test_an_unknown_levy_year_is_refused_and_an_outsider_is_told_nothing(as_):
    url = "/schemes/ALPHA/workbook.xlsx?levy_year=2020-21"
    response = as_("trustee").get(url)
    assert (response.status_code, "2019-20" in response.text) == (400, True)
    assert as_("outsider").get(url).status_code == 404
