"""The levy page and the workbook say what a median rests on, and when ratings are set aside."""

import io
from datetime import date

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from portal.api.views.levy import LevySerializer
from portal.levy_estimates.estimates import assess
from schemes.models import Scheme
from schemes.selectors.levy_facts import as_record
from scoring import load_levy_year
from scoring.levy.estimate import RATINGS_SET_ASIDE
from tests.portal.levy.steps import PAST, page
from tests.records import STRUGGLING, load

ONE_INSOLVENT = "That rate rests on only 1 employer held here, which is insolvent."


@pytest.fixture
def beside_an_insolvent(funded):
    load(
        entities=[
            {"reference": "NEW", "sic_code": "47110"},
            {"reference": "GONE", "sic_code": "47190", "insolvent_on": date(2020, 1, 1)},
        ],
        schemes=[{"scheme": "ALPHA", "structure": "segregated"}, {"scheme": "OTHER"}],
        employers=[
            {"scheme": "ALPHA", "reference": "NEW", "members": 300},
            {"scheme": "OTHER", "reference": "GONE", "members": 1},
        ],
    )


def workbook(client, year):
    content = client.get(reverse("scheme_workbook", args=["ALPHA"]), {"levy_year": year}).content
    book = load_workbook(io.BytesIO(content), data_only=True)
    return {sheet.title: " ".join(str(cell) for row in sheet.values for cell in row) for sheet in book}


def test_the_page_warns_beside_the_total_and_the_employer_without_naming_the_other(beside_an_insolvent, as_):
    for _ in ("worked out", "cached"):
        text = page(as_("trustee"), year=PAST).text
        assert "This estimate could be far out" in text
        assert text.count(ONE_INSOLVENT) == 2
        assert "GONE" not in text


def test_the_workbook_warns_and_gives_the_count(beside_an_insolvent, as_):
    sheets = workbook(as_("trustee"), PAST)
    assert ONE_INSOLVENT in sheets["Levy"]
    assert "1 employer, 1 insolvent" in sheets["Levy employers"]


def test_the_apis_record_gives_the_count(beside_an_insolvent):
    record = as_record(assess(Scheme.objects.get(pk="ALPHA"), load_levy_year(PAST)).levy)
    counts = [(each["median_of"], each["median_insolvent"]) for each in record["employers"]]
    assert counts == [(None, None), (1, 1)]
    assert ONE_INSOLVENT in LevySerializer(record).data["warnings"][0]


def test_a_scheme_of_scored_employers_has_no_warning(funded, as_):
    assert "could be far out" not in page(as_("trustee")).text


@pytest.mark.parametrize("year", ["2015-16-proposed", "now-2015-16-proposed"])
def test_on_2015_terms_a_rating_moves_the_page_only_with_the_override(funded, as_, year):
    def total(**options):
        return page(as_("trustee"), year=year, **options).context["levy"].total

    load(accounts=[{"reference": "MILL", "period_end": "2013-12-31", "filed_on": "2014-06-01", **STRUGGLING}])
    unrated = total()
    load(ratings=[{"reference": "MILL", "agency": "sp", "rating": "AAA"}])
    assert total(rating_override="on") < total() == unrated
    assert "credit rating is used unless" in page(as_("trustee"), year=year).text


def test_the_2015_workbook_says_that_ratings_are_set_aside(funded, as_):
    assert RATINGS_SET_ASIDE in workbook(as_("trustee"), "2015-16-proposed")["Levy"]
