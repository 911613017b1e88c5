from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

from schemes.companies_house import company_check, rounds
from schemes.companies_house.client import Client
from schemes.companies_house.models import Answer, Check
from schemes.companies_house.tasks import check_companies
from schemes.models import Accounts, Charge
from tests.records import load
from tests.schemes.companies_house.steps import (
    NUMBER,
    charge,
    entity,
    file_year,
    listed,
    run,
    run_when_due,
    state,
)


@pytest.fixture
def company(house):
    company = listed(house)
    company.charges = [charge("a", "2020-05-01")]
    file_year(house, 2022)
    file_year(house, 2023)
    return company


def stored():
    return Accounts.objects.count(), Charge.objects.count()


def test_only_company_numbers_are_checked_and_each_once_a_day(house):
    load(entities=[{"reference": "MILL"}, {"reference": "123456789"}])
    listed(house, "SC123456")
    run()
    run()
    check = Check.objects.get()
    assert (check.pk, len(house.requests)) == ("SC123456", 6)
    assert timedelta(hours=23) < check.due_at - check.checked_at <= timedelta(days=1)


def test_with_no_key_the_task_does_nothing(house, company, settings):
    settings.COMPANIES_HOUSE_API_KEY = ""
    run()
    assert (house.requests, Check.objects.count()) == ([], 0)


@pytest.mark.parametrize(("status", "times"), [(502, 3), (429, 1)])
def test_an_interrupted_check_stores_nothing_and_resumes_where_it_stopped(house, company, status, times):
    house.fail("/document/doc0/content", status, times=times)
    run()
    assert (stored(), entity().name, state().checked_at) == ((0, 0), "", None)
    assert bool(state().error) == (status == 502)
    house.requests.clear()
    run_when_due()
    assert [each.path for each in house.requests] == ["/document/doc0/content", "/signed/doc0"]
    assert (stored(), state().error, Answer.objects.count()) == ((2, 1), "", 0)


def test_after_a_long_interruption_the_lists_are_asked_for_again_but_not_the_documents(house, company):
    house.fail("/document/doc0/content", 502, times=3)
    run()
    Answer.objects.update(received_at=timezone.now() - timedelta(hours=2))
    company.charges.append(charge("b", "2021-05-01"))
    run_when_due()
    assert (stored(), house.paths("store")) == ((2, 2), ["/signed/doc1", "/signed/doc0"])


def test_retries_back_off_and_one_failure_holds_up_no_other_company(house, company):
    listed(house, "07654321")
    house.fail(NUMBER, 503, times=99)
    run()
    assert Check.objects.get(pk="07654321").checked_at
    for minutes in (2, 4, 8):
        before = timezone.now()
        run_when_due()
        assert before <= state().due_at - timedelta(minutes=minutes) <= timezone.now()


def test_an_outage_ends_the_turn(house):
    load(entities=[{"reference": str(number)} for number in range(1, 9)])
    house.fail("/company", 503, times=99)
    run()
    assert Check.objects.exclude(error="").count() == rounds.MOST_FAILURES


def test_a_document_that_never_comes_does_not_hide_other_news_for_long(house, company):
    house.fail("/document/doc1", 500, times=99)
    run()
    for _ in range(company_check.PATIENCE):
        run_when_due()
    assert stored() == (1, 1)
    assert "31 December 2023 could not be fetched" in state().error
    house.mend()
    run_when_due()
    assert (stored(), state().error) == ((2, 1), "")


def test_the_shortest_turns_still_finish_and_ask_nothing_twice(house, company, monkeypatch):
    monkeypatch.setattr(rounds, "TURN", 0)
    rounds.enrol()
    assert rounds.take_turn()
    assert len(house.requests) == 1
    run()
    assert (stored(), len(house.requests)) == ((2, 1), 12)


def test_a_company_that_a_worker_holds_is_left_until_its_claim_lapses(house, company):
    Check.objects.create(entity_id=NUMBER, claimed_until=timezone.now() + rounds.CLAIM)
    run()
    assert not house.requests
    Check.objects.update(claimed_until=timezone.now())
    run()
    assert stored() == (2, 1)


def test_a_fault_while_storing_leaves_nothing_half_stored(house, company, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(company_check, "timezone", None)  # It is first used after the records are written.
        run()
    assert (stored(), state().filings_seen, state().failures) == ((0, 0), [], 1)
    run_when_due()
    assert (stored(), len(house.paths("store"))) == ((2, 1), 2)


def test_a_bad_key_costs_one_request_a_turn_and_mends_itself(house, company, settings):
    listed(house, "07654321")
    key, settings.COMPANIES_HOUSE_API_KEY = settings.COMPANIES_HOUSE_API_KEY, "wrong"
    run()
    assert len(house.requests) == 1
    assert "refused the API key" in state().error
    settings.COMPANIES_HOUSE_API_KEY = key
    run()
    assert not Check.objects.filter(checked_at=None).exists()


def test_an_unknown_number_is_reported_and_leaves_charges_unknown(house):
    load(entities=[{"reference": NUMBER}])
    run()
    assert "no company with the number" in state().error
    assert not entity().charges_known


def test_a_company_held_under_a_former_name_is_renamed(house):
    load(entities=[{"reference": NUMBER, "name": "Old Forge Ltd"}])
    house.company(NUMBER, previous_company_names=[{"name": "OLD FORGE LIMITED"}])
    run()
    assert entity().name == "FICTIONAL CASTINGS LIMITED"


def test_no_request_is_made_inside_a_transaction(house, company, monkeypatch):
    depths, send = set(), Client._send

    def watched(*args, **options):
        depths.add(len(connection.atomic_blocks))
        return send(*args, **options)

    monkeypatch.setattr(Client, "_send", watched)
    check_companies()
    assert depths == {len(connection.atomic_blocks)}  # Only the test's own.
