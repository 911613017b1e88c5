from datetime import date

import pytest

from portal.levy_estimates.estimates import assess
from schemes.models import Scheme
from schemes.selectors.levy_facts import as_record
from scoring import load_levy_year
from tests.records import load

URL = "/api/v1/schemes/ALPHA/levy/"


@pytest.fixture
def funded(book):
    load(schemes=[{"scheme": "ALPHA", "liabilities": 100_000_000, "underfunding": 20_000_000}])


def test_it_gives_the_record_that_the_command_gives(api, funded):
    found = api("delegate").get(URL, {"levy_year": "2019-20"}).json()
    assert found == as_record(assess(Scheme.objects.get(pk="ALPHA"), load_levy_year("2019-20")).levy)
    assert found["scheme_based_levy"] == 2100


def test_an_option_is_applied(api, funded):
    load(
        ratings=[{"reference": "MILL", "agency": "sp", "rating": "BBB", "rated_on": date(2014, 1, 1)}],
    )
    asked = {"levy_year": "2015-16-proposed"}
    plain, protected, overridden = (
        api("trustee").get(URL, asked | option).json()
        for option in ({}, {"transitional_protection": "true"}, {"rating_override": "true"})
    )
    assert (plain["scheme_based_levy"], protected["scheme_based_levy"]) == (3300, 13_300)
    assert plain["employers"][0]["mean_score"] != overridden["employers"][0]["mean_score"] == 0.001288


def test_an_unknown_figure_is_null_with_its_cause(api):
    found = api("trustee").get(URL, {"levy_year": "2019-20"}).json()
    assert found["total"] is None
    assert "The scheme's liabilities figure is unknown." in found["needs"]


@pytest.mark.parametrize(
    ("query", "field", "cause"),
    [
        ("", "levy_year", "required"),
        ("levy_year=2020-21", "levy_year", "no such levy year"),
        ("levy_year=2019-20&rating_override=true", "rating_override", "has no rating override"),
        ("levy_year=2019-20&transitional_protection=true", "transitional_protection", "has no transitional"),
        ("levy_year=2019-20&rating_override=perhaps", "rating_override", "boolean"),
    ],
)
def test_a_bad_request_is_told_its_cause(api, query, field, cause):
    response = api("trustee").get(f"{URL}?{query}")
    assert response.status_code == 400
    assert cause in response.json()["invalid"][field][0]


@pytest.mark.parametrize("role", ["outsider", "employer"])
def test_it_does_not_exist_for_those_outside_the_scheme(api, role):
    assert {api(role).get(URL, {"levy_year": year}).status_code for year in ("2019-20", "none")} == {404}
