from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from portal.cases.models import Case
from portal.impact.models import Analysis
from portal.mail.models import Message
from portal.status import heartbeats
from portal.status.models import Heartbeat, Role, Sighting
from portal.status.tasks import heartbeat
from schemes.companies_house.models import Allowance, Check, GazetteSearch
from schemes.models import MonthEnd, PendingRescore, Upload
from schemes.models.drafts import Draft
from schemes.models.uploads import UploadJob
from schemes.store import store
from scoring.rules import rule_files
from tests.records import STRUGGLING, accounts, batch_of, days_ago

URL = "/staff/status/"


def ago(minutes):
    return timezone.now() - timedelta(minutes=minutes)


def heard(role, name="", pid=0, *, last=0, first=60):
    Heartbeat.objects.create(role=role, name=name, pid=pid, last_at=ago(last), first_at=ago(first))


@pytest.fixture
def running(db):
    heard(Role.WORKER, "celery@one", 11)
    heard(Role.SCHEDULER, "one", 12)
    heard(Role.QUEUE)


@pytest.fixture
def page(as_, time_machine):
    # Not in the first minutes of a month, when its month end is not yet late.
    time_machine.move_to(timezone.localtime().replace(hour=12))
    client = as_("admin")

    def get():
        response = client.get(URL)
        found = [each for section in response.context["sections"].values() for each in section]
        response.troubles = {each.subject: each.level.name for each in found if each.level}
        response.words = response.text.replace("\xa0", " ")
        return response

    return get


@pytest.mark.parametrize("role", ["trustee", "delegate", "employer", "outsider"])
def test_only_staff_see_it(as_, role):
    assert as_(role).get(URL).status_code == 404


def test_a_healthy_portal_says_so_and_gives_no_advice(page, running):
    text = page().words
    assert "Everything is working" in text
    assert "celery@one, process 11: last heard" in text
    assert "What to do" not in text


@pytest.mark.parametrize(
    ("role", "troubles"),
    [
        (Role.WORKER, {"Workers": "FAULT", "Queue": "UNKNOWN"}),
        (Role.SCHEDULER, {"Scheduler": "FAULT", "Queue": "UNKNOWN"}),
        (Role.QUEUE, {"Queue": "FAULT"}),
    ],
)
def test_a_silent_worker_scheduler_and_queue_are_told_apart(page, running, role, troubles):
    Heartbeat.objects.filter(role=role).update(last_at=ago(5))
    shown = page()
    assert shown.troubles == troubles
    assert all(each in shown.words for each in ("is not working", "5 minutes ago", "What to do"))


def test_a_portal_that_has_just_started_does_not_blame_its_queue(page):
    heard(Role.WORKER, first=0)
    heard(Role.SCHEDULER, first=0)
    assert "The portal is starting up" in page().words


def test_a_lost_worker_needs_a_look_until_one_of_its_name_replaces_it(page, running):
    heard(Role.WORKER, "celery@two", 21, last=10)
    assert page().troubles == {"Workers": "ATTENTION"}
    heard(Role.WORKER, "celery@two", 22, first=9)
    assert page().troubles == {}


def test_the_task_proves_the_queue_alone_and_prunes_old_heartbeats(db):
    heard(Role.WORKER, "old", last=25 * 60)
    heard(Role.WORKER, "recent", last=60)
    heartbeat()
    heartbeat()
    assert sorted(Heartbeat.objects.values_list("role", "name")) == [("queue", ""), ("worker", "recent")]


def test_a_pulse_outlasts_a_database_that_is_down(monkeypatch, caplog):
    pulse, attempts = heartbeats.Pulse(Role.WORKER, "one"), []

    def record(*arguments):
        attempts.append(arguments)
        raise OperationalError("down") if len(attempts) < 3 else SystemExit

    monkeypatch.setattr(heartbeats, "record", record)
    monkeypatch.setattr(heartbeats, "EVERY", timedelta(0))
    with pytest.raises(SystemExit):
        pulse.run()
    assert caplog.text.count("could not be written: down") == 2


def test_rescoring_becomes_a_fault_only_when_it_has_waited(page, running, time_machine):
    store(batch_of(accounts=[accounts(each, STRUGGLING) for each in ("MILL", "YARD")]), reason="Test")
    assert page().troubles == {}
    time_machine.shift(timedelta(minutes=20))
    Heartbeat.objects.update(last_at=ago(0))
    shown = page()
    assert shown.troubles == {"Scores": "FAULT"}
    assert "1 group of companies waiting to be scored. The oldest has waited 20 minutes" in shown.words


def test_the_daily_rounds_rescoring_is_aged_from_when_it_was_first_seen(page, running):
    PendingRescore.objects.create(entity_id="MILL")
    heartbeat()
    Sighting.objects.update(at=ago(20))
    heartbeat()
    assert page().troubles == {"Scores": "FAULT"}

    PendingRescore.objects.all().delete()
    heartbeat()
    assert (page().troubles, Sighting.objects.count()) == ({}, 0)


def test_a_missed_month_end_is_a_fault(page, running):
    MonthEnd.objects.last().delete()
    assert page().troubles == {"Month end": "FAULT"}


def test_failed_mail_needs_a_look_and_is_a_fault_once_it_is_late(page, running, people):
    Message.objects.create(user=people.trustee, last_error="Connection refused")
    Message.objects.create(user=people.trustee, status="refused")
    shown = page()
    assert shown.troubles == {"Mail": "ATTENTION"}
    assert "2 emails could not be sent. 1 email waiting" in shown.words
    Message.objects.update(created_at=ago(20))
    assert page().troubles == {"Mail": "FAULT"}


def test_companies_house_failures_count_only_where_there_is_a_key(page, running, settings):
    Check.objects.create(entity_id="MILL", error="No answer")
    assert page().troubles == {}
    settings.COMPANIES_HOUSE_API_KEY = "made-up"
    assert page().troubles == {"Companies House": "ATTENTION"}
    Allowance.objects.create(host="api", key_refused=True)
    assert page().troubles == {"Companies House": "FAULT"}


def test_a_bad_rule_file_is_named_as_text(page, running, tmp_path, monkeypatch):
    (tmp_path / "models").mkdir()
    (tmp_path / "models" / "<b>.toml").write_text("not toml")
    monkeypatch.setattr(rule_files, "_folders", [rule_files.DATA, tmp_path])
    shown = page()
    assert shown.troubles == {"Rule files": "ATTENTION"}
    assert "&lt;b&gt;.toml" in shown.text


def test_what_is_stuck_or_waits_for_staff_is_counted_in_the_same_number_of_queries(page, running, people):
    def add_one_of_each(number):
        UploadJob.objects.create(upload=Upload.objects.create(uploader=people.trustee), started_at=ago(20))
        Analysis.objects.create(title="Test", rules=[], worked_at=ago(20))
        Draft.objects.create(entity_id="MILL", period_end=days_ago(number), values={}, doubts=[])
        for due_on, status in ((days_ago(1), "open"), (days_ago(0), "open"), (days_ago(1), "answered")):
            Case.objects.create(kind="question", raised_by=people.trustee, due_on=due_on, status=status)
        heard(Role.WORKER, "celery@two", number)
        with CaptureQueriesContext(connection) as queries:
            return page(), len(queries)

    page()
    (_, few), (shown, more) = add_one_of_each(1), add_one_of_each(2)
    assert few == more
    assert "The portal is running, and five things need a look" in shown.words
    for words in (
        "2 uploads being",
        "2 analyses in",
        "2 uploads awaiting",
        "2 sets of accounts",
        "2 cases past",
    ):
        assert words in shown.words


def test_checks_that_have_stopped_need_attention(page, running, settings):
    settings.COMPANIES_HOUSE_API_KEY = "made-up"
    Check.objects.create(entity_id="MILL", checked_at=ago(3 * 24 * 60))
    assert page().troubles == {"Companies House": "ATTENTION"}


def test_failed_searches_of_the_gazette_count_only_while_it_is_on(page, running, settings):
    GazetteSearch.objects.create(entity_id="MILL", error="No answer")
    assert page().troubles == {}
    settings.GAZETTE = True
    assert page().troubles == {"The Gazette": "ATTENTION"}
