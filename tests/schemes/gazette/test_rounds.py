from datetime import timedelta

import pytest
from django.utils import timezone

from schemes.companies_house.models import Check, GazettePause, GazetteSearch
from schemes.companies_house.watching import Lapse, is_watched, lapses
from schemes.gazette.rounds import REQUESTS
from schemes.gazette.tasks import search_gazette
from schemes.models import Event
from tests.companies_house_server import HANG_UP
from tests.gazette_server import ADMINISTRATORS, DISMISSAL, ORDER, PETITION, next_round, take_turn
from tests.records import accounts, days_ago, load
from tests.schemes.companies_house.steps import NUMBER, case, run_when_due
from tests.schemes.events.listening import live

FEED = "/insolvency/notice/data.json"


@pytest.fixture(autouse=True)
def company(db):
    load(entities=[{"reference": NUMBER, "name": "Fictional Castings"}, {"reference": "MILL"}])


def search():
    return GazetteSearch.objects.get(pk=NUMBER)


def test_nothing_is_asked_unless_it_is_turned_on(gazette, settings):
    settings.GAZETTE = False
    next_round()
    assert (gazette.requests, lapses([NUMBER]), is_watched(NUMBER)) == ([], {}, False)


def test_a_petition_is_raised_once_and_withdrawn_when_dismissed(gazette, news):
    gazette.publish(NUMBER, PETITION, days_ago(30))
    next_round()
    next_round()
    assert (news(), len(gazette.requests)) == (["+winding_up_petition"], 3)
    gazette.publish(NUMBER, DISMISSAL, days_ago(0))
    next_round()
    assert news() == ["+petition_dismissed", "-winding_up_petition"]


def test_one_dismissal_leaves_another_creditors_petition_standing(gazette):
    for code, days in ((PETITION, 50), (PETITION, 30), (DISMISSAL, 5)):
        gazette.publish(NUMBER, code, days_ago(days))
    gazette.page_size = 1
    next_round()
    assert live() == ["petition_dismissed", "winding_up_petition"]


def test_a_notice_that_names_the_company_only_as_creditor_raises_nothing(gazette):
    gazette.publish("07654321", PETITION, days_ago(1), mentions=[NUMBER])
    next_round()
    assert (live(), is_watched(NUMBER)) == ([], True)


def test_an_unpadded_number_is_confirmed_and_a_strange_name_is_shown(gazette):
    gazette.publish("1234567", PETITION, days_ago(1), name="OTHER LTD", mentions=[NUMBER])
    next_round()
    assert "but the name OTHER LTD" in Event.objects.get().text


def test_a_notice_that_cannot_be_confirmed_is_left_for_staff(gazette):
    id_ = gazette.publish("", PETITION, days_ago(1), mentions=[NUMBER])
    next_round()
    assert (live(), is_watched(NUMBER)) == ([], False)
    assert id_ in search().error


def test_what_the_company_outlived_arrives_withdrawn(gazette, news):
    load(accounts=[accounts(NUMBER)])
    gazette.publish(NUMBER, ADMINISTRATORS, days_ago(3000))
    gazette.publish(NUMBER, PETITION, days_ago(800))
    next_round()
    assert (news(), live(), Event.objects.count()) == ([], [], 2)


@pytest.mark.parametrize("rounds", [(next_round, run_when_due), (run_when_due, next_round)])
def test_what_both_services_tell_is_raised_once(gazette, house, news, rounds):
    gazette.publish(NUMBER, PETITION, days_ago(40))
    gazette.publish(NUMBER, ORDER, days_ago(2))
    dates = {"petitioned_on": str(days_ago(70)), "wound_up_on": str(days_ago(9))}
    house.company(NUMBER, company_status="liquidation").cases.append(case("compulsory-liquidation", **dates))
    for each in rounds * 2:
        each()
    assert (news(), Event.objects.count()) == (["+winding_up_order"], 2)


def test_an_active_status_does_not_withdraw_a_petition(gazette, house, news):
    house.company(NUMBER)
    gazette.publish(NUMBER, PETITION, days_ago(4))
    for each in (next_round, run_when_due) * 2:
        each()
    assert news() == ["+winding_up_petition"]


def test_the_gazette_does_not_revive_what_the_register_has_ended(gazette, house, news):
    gazette.publish(NUMBER, ADMINISTRATORS, days_ago(95))
    dates = {"administration_started_on": str(days_ago(99)), "administration_ended_on": str(days_ago(3))}
    house.company(NUMBER).cases.append(case("in-administration", **dates))
    for each in (next_round, run_when_due) * 2:
        each()
    assert (news(), live()) == (["+insolvency_step", "-insolvency_step"], [])


def test_a_turn_is_short_and_the_next_carries_on(gazette):
    gazette.publish(NUMBER, "2443", days_ago(20))
    for days in range(9):
        gazette.publish("07654321", PETITION, days_ago(days), mentions=[NUMBER])
    take_turn()
    search_gazette()
    assert (len(gazette.requests), is_watched(NUMBER)) == (REQUESTS, False)
    next_round()
    assert (live(), is_watched(NUMBER)) == (["insolvency_step"], True)


def test_being_throttled_pauses_every_search_for_longer_each_time(gazette):
    gazette.fail(FEED, 429, times=2)
    gazette.fail(FEED, 429, headers={"Retry-After": 900})
    for minutes in (1, 2, 15):
        take_turn()
        search_gazette()
        assert round((GazettePause.objects.get().until - timezone.now()) / timedelta(minutes=1)) == minutes
    assert len(gazette.requests) == 3
    take_turn()
    assert is_watched(NUMBER)


@pytest.mark.parametrize("path", [FEED, "/notice/9"])
@pytest.mark.parametrize("status", [500, 404, 403, 302, 200, HANG_UP])
def test_a_fault_is_not_taken_for_no_news(gazette, path, status):
    gazette.publish(NUMBER, PETITION, days_ago(1))
    gazette.fail(path, status)
    take_turn()
    assert search().error
    assert lapses([NUMBER]) == {NUMBER: Lapse("The Gazette", None)}
    next_round()
    assert (live(), search().error) == (["winding_up_petition"], "")


@pytest.mark.parametrize("body", [{"results": []}, {"f:total": "2"}, {"f:total": "1", "entry": {"id": "x"}}])
def test_a_feed_of_another_shape_is_a_failure(gazette, body):
    gazette.bodies[FEED] = body
    take_turn()
    assert "could not be read" in search().error


def test_a_lapse_names_each_service_even_once_it_is_turned_off(gazette, settings, django_assert_num_queries):
    next_round()
    assert lapses([NUMBER, "MILL"]) == {}
    Check.objects.create(entity_id=NUMBER, checked_at=timezone.now() - timedelta(days=9))
    GazetteSearch.objects.update(checked_at=timezone.now() - timedelta(days=3))
    settings.GAZETTE = False
    with django_assert_num_queries(4):
        found = lapses([NUMBER, "MILL"])
    assert found == {NUMBER: Lapse("Companies House and The Gazette", days_ago(9))}
