"""A score is dated no later than the last day for which it is known to hold."""

from datetime import UTC, date, datetime

import pytest

from portal.ui.standings import standings
from schemes.models import Entity
from schemes.rescoring.schedule import open_day
from schemes.rescoring.worker import rescore_next
from schemes.store import store
from tests.records import STRUGGLING, accounts, batch_of, load


@pytest.fixture(autouse=True)
def go_to(time_machine):
    def june(day):
        time_machine.move_to(datetime(2026, 6, day, 12, tzinfo=UTC))

    june(15)
    return june


def days():
    return {each.reference: each.scored_on and each.scored_on.day for each in standings(Entity.objects.all())}


def test_the_date_moves_on_only_when_the_scheduler_has_run(book, go_to):
    go_to(20)
    assert set(days().values()) == {15}

    open_day()
    assert set(days().values()) == {20}


def test_a_whole_group_waits_for_a_fact_that_has_come_into_force(book, go_to):
    load(ratings=[{"reference": "TOP", "agency": "sp", "rating": "CCC", "rated_on": date(2026, 6, 18)}])

    go_to(20)
    open_day()
    assert days() == {"TOP": 17, "MILL": 17, "YARD": 17, "BANK": 20}

    rescore_next()
    assert set(days().values()) == {20}


def test_the_date_stays_behind_while_new_data_is_unscored(book, go_to):
    store(batch_of(accounts=[accounts("MILL", STRUGGLING), accounts("NEW")]), reason="No worker runs")

    for day in (17, 20):
        go_to(day)
        open_day()

    assert days() == {"TOP": 15, "MILL": 15, "YARD": 15, "BANK": 20, "NEW": None}


def test_the_portfolio_warns_of_unscored_data_only_about_its_own_companies(as_):
    store(batch_of(ratings=[{"reference": "BANK", "agency": "sp", "rating": "B"}]), reason="No worker runs")

    assert "is being scored" in as_("trustee").get("/entities/").text
    assert "is being scored" not in as_("outsider").get("/entities/").text
