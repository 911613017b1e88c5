from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from schemes.models import MonthEnd
from schemes.month_ends import last_month_ends, uk_today
from schemes.selectors import cohorts
from scoring.statistics.outcomes import years_after
from tests.records import HEALTHY, STRUGGLING, accounts, load, person


@pytest.fixture
def on(db):
    """A month end whose 12 months are over."""
    return MonthEnd.objects.create(on=last_month_ends(13, uk_today())[0]).on


@pytest.fixture
def page(client, db):
    client.force_login(person("staff@example.com", is_staff=True))
    return lambda **query: client.get(reverse("model_monitoring"), query)


def add(prefix, count, figures, insolvent_on=None):
    references = [f"{prefix}{number}" for number in range(count)]
    load(
        entities=[{"reference": each, "insolvent_on": insolvent_on} for each in references],
        accounts=[accounts(each, figures, ended=800, filed=600) for each in references],
    )


def test_a_cohort_is_those_solvent_on_the_day_and_fails_within_twelve_months(on):
    add("BEFORE", 1, HEALTHY, on)
    add("LAST", 1, STRUGGLING, years_after(on))
    add("AFTER", 1, HEALTHY, years_after(on) + timedelta(days=1))
    add("NEVER", 1, HEALTHY | {"cash": None})
    load(entities=[{"reference": "UNSCORED", "insolvent_on": on + timedelta(days=1)}])
    cohort = cohorts.cohort(on)
    found = sorted((each.insolvent, each.readings["cash"].value or 0) for each in cohort.outcomes)
    assert found == [(0, 0), (0, 2_000_000), (1, 50_000)]
    assert (cohort.unscored, cohort.unscored_insolvent) == (1, 1)
    assert len(cohorts.scores_on(on)) == 3
    assert not cohorts.cohort(on, scorecard=7).outcomes


def test_a_score_that_was_restated_counts_once(on):
    add("A", 1, HEALTHY)
    add("A", 1, STRUGGLING)
    assert [each.readings["cash"].value for each in cohorts.cohort(on).outcomes] == [50_000]


def test_enough_insolvencies_give_verdicts_and_charts_in_as_many_queries_as_a_few(on, page):
    add("STRONG", 20, HEALTHY)
    with CaptureQueriesContext(connection) as few:
        text = page().text
    queries = len(few)
    assert "Too few insolvencies" in text
    assert "Gini curve" not in text

    add("WEAK", 20, STRUGGLING, years_after(on))
    with CaptureQueriesContext(connection) as many:
        text = page().text
    assert len(many) == queries
    assert all(each in text for each in ("Ranks well", "Understates the risk", "Gini curve", "By scorecard"))
    assert "Weight of evidence" in page(scorecard=2).text
    assert "Too few insolvencies" in page(scorecard=7).text

    later = page(on=last_month_ends(12, uk_today())[0]).text
    assert "The 12 months are not over" in later
    assert not any(each in later for each in ("Ranks well", "Gini curve", "More than predicted"))


def test_with_only_a_years_scores_it_says_how_to_get_more(book, page):
    text = page().text
    assert "Incomplete" in text
    assert "rescore --months 24" in text
    assert "Too few scores" in text


def test_an_empty_portal_says_so_though_it_has_month_ends(on, page):
    assert "Nothing has been scored yet" in page().text


@pytest.mark.parametrize(
    "query", [{"on": "1999-01-31"}, {"against": "soon"}, {"scorecard": "12"}, {"on": ""}]
)
def test_a_choice_that_is_not_offered_is_an_error(book, page, query):
    assert "There is a problem" in page(**query).text


def test_only_staff_see_it(as_):
    for role in ("trustee", "delegate", "employer", "outsider"):
        assert as_(role).get(reverse("model_monitoring")).status_code == 404
