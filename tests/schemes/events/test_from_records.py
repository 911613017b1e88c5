from types import SimpleNamespace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from schemes.events.from_records import find_events
from schemes.models import Accounts, Event, Ownership
from schemes.month_ends import uk_today
from tests.records import accounts, days_ago, load
from tests.schemes.events.listening import live

pytestmark = pytest.mark.django_db


def score(*references, on=None):
    find_events([SimpleNamespace(reference=each) for each in references], on or uk_today())


def file(years_ago, doubt):
    ended = 200 + 365 * years_ago
    load(entities=[{"reference": "A"}], accounts=[accounts("A", ended=ended, filed=ended - 100)])
    Accounts.objects.filter(period_end=days_ago(ended)).update(going_concern_doubt=doubt)
    score("A")


def sell(owner, days):
    entities = [
        {"reference": "A", "parent": "OLD"},
        {"reference": "OLD"},
        {"reference": "NEW", "name": "New"},
    ]
    load(entities=entities, ownership=[{"reference": "A", "owner": owner, "owned_from": days_ago(days)}])


def test_a_doubt_stands_until_later_accounts_state_none(news):
    file(1, True)
    score("A")
    assert news() == ["+going_concern_doubt"]
    file(0, False)
    assert (news(), live()) == (["-going_concern_doubt"], [])
    assert "state no such doubt" in Event.objects.get().withdrawal


def test_one_year_of_bare_figures_does_not_clear_a_doubt():
    file(2, True)
    file(1, None)
    assert live() == ["going_concern_doubt"]
    file(0, None)
    assert live() == []


def test_a_doubt_that_is_repeated_is_news_and_withdraws_nothing(news):
    file(1, True)
    file(0, True)
    assert news() == ["+going_concern_doubt"] * 2


def test_a_doubt_that_was_cleared_long_ago_is_no_news(news):
    file(0, False)
    file(1, True)
    assert (news(), Event.objects.count()) == ([], 1)


def test_a_sale_is_raised_by_scoring_and_withdrawn_with_its_row(news):
    sell("NEW", 5)
    assert (news(), Event.objects.get().text) == (["+owner_changed"], "New became its owner.")
    Ownership.objects.all().delete()
    score("A")
    assert news() == ["-owner_changed"]


def test_a_row_that_repeats_the_owner_is_no_sale():
    sell("OLD", 5)
    assert not Event.objects.exists()


def test_a_sale_waits_for_its_date(news):
    sell("OLD", 5)
    Ownership.objects.update(owner="NEW", owned_from=days_ago(-3))
    score("A")
    assert news() == []
    score("A", on=days_ago(-3))
    assert news() == ["+owner_changed"]


def test_more_companies_take_no_more_queries():
    references = [f"C{each}" for each in range(12)]
    load(
        entities=[{"reference": each} for each in ("NEW", *references)],
        accounts=[accounts(each) for each in references],
    )
    Accounts.objects.update(going_concern_doubt=True)
    for each in references:
        Ownership.objects.create(entity_id=each, owner_id="NEW", owned_from=days_ago(5))
    counts = []
    for chunk in (references[:2], references[2:]):
        with CaptureQueriesContext(connection) as queries:
            score(*chunk)
        counts.append(len(queries))
    assert (counts[0], Event.objects.count()) == (counts[1], 24)
