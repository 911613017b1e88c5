"""Breaks each part of a PostgreSQL and Redis install in the middle of its work.

A table lock stops the work at a known point, so that no fault depends on luck to land.
"""

import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

from tests.benchmarks.installs import call
from tests.mail_server import MailServer
from tests.system.cluster import Cluster, copy_of
from tests.system.fault_book import EMPLOYERS, EVERYONE, MONTH_END, SUBSIDIARIES, name, worse_accounts
from tests.system.portal_process import eventually
from tests.system.services import empty_database

pytestmark = pytest.mark.system

#: A worker writes a chunk's alerts after its scores, in the same transaction.
ALERTS, SCORES, PENDING = "alerts_alert", "schemes_score", "schemes_pendingrescore"
UNSENT = "alerts_alert a LEFT JOIN mail_message m ON m.id = a.message_id WHERE m.sent_at IS NULL"


class FailingMailServer(MailServer):
    #: Once it has this many messages, it drops the connection in the middle of each further one.
    fails_after = None

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        if len(self.received) == self.fails_after:
            server.transport.abort()
            return "421 Going down"
        return await super().handle_DATA(server, session, envelope)


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """The book as it stood before the last month end, and as it stands today."""

    def run(url, step):
        with Cluster(tmp_path_factory.mktemp("book"), url) as cluster:
            return cluster.python(f"from tests.system import fault_book; print(fault_book.{step}())")

    with empty_database() as last_month:
        token = run(last_month, "build")
        with copy_of(last_month) as today:
            run(today, "catch_up")
            yield SimpleNamespace(last_month=last_month, today=today, token=token)


@pytest.fixture
def mail():
    server = FailingMailServer()
    server.start()
    yield server
    server.stop()


@contextmanager
def installed(book, folder, mail):
    with copy_of(book) as url, Cluster(folder, url, EMAIL_URL=mail.url) as cluster:
        yield cluster


@pytest.fixture
def cluster(books, tmp_path, mail):
    with installed(books.today, tmp_path, mail) as cluster:
        yield cluster


def assert_recovers(cluster, mail, changed):
    """The scores come right, and each trustee hears once of each of their employers that changed."""
    eventually(lambda: not cluster.count(PENDING) and not cluster.count(UNSENT))

    assert cluster.python("from tests.recomputing import differences; print(differences())") == "[]"
    live = cluster.rows(
        f"""SELECT count(*) FROM {SCORES} WHERE superseded_at IS NULL
        GROUP BY entity_id, CASE WHEN is_month_end THEN "on" END"""
    )
    assert live == [(1,)] * len(EVERYONE) * (cluster.count("schemes_monthend") + 1)

    expected = {email: [each for each in theirs if each in changed] for email, theirs in EMPLOYERS.items()}
    alerts = cluster.rows(f"SELECT email, entity_id FROM {ALERTS} JOIN access_user u ON u.id = user_id")
    assert sorted(alerts) == [(email, each) for email, theirs in expected.items() for each in theirs]
    assert len({each["Message-ID"] for each in mail.received}) == len(mail.received)
    for email, theirs in expected.items():
        text = "".join(each.get_body("plain").get_content() for each in mail.received if each["To"] == email)
        named = re.findall(r"^(Example \w+ Limited): ", text, re.MULTILINE)
        assert len(set(named)) == len(named)
        assert set(named) <= set(map(name, theirs))
        assert len(named) + sum(map(int, re.findall(r"There are (\d+) more", text))) == len(theirs)


def test_a_worker_is_killed_in_the_middle_of_a_run(cluster, mail):
    with cluster.holding_up(ALERTS):
        doomed = cluster.worker()
        cluster.load(accounts=worse_accounts(EVERYONE))
        eventually(lambda: cluster.held_up(having_written=SCORES))
        doomed.kill()
    assert (cluster.count(PENDING), cluster.count(ALERTS)) == (len(EVERYONE), 0)

    worker, scheduler = cluster.worker(), cluster.scheduler()

    assert_recovers(cluster, mail, EVERYONE)
    # Stopping in good order takes a process off the status page, and being killed does not.
    heartbeats = "SELECT role, pid FROM status_heartbeat WHERE role != 'queue'"
    killed = ("worker", doomed.pid)
    assert set(cluster.rows(heartbeats)) == {killed, ("worker", worker.pid), ("scheduler", scheduler.pid)}
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda each: each.stop(), (worker, scheduler)))
    assert cluster.rows(heartbeats) == [killed]


def test_redis_is_lost_with_its_queue_and_nothing_needs_restarting(cluster, mail):
    *most, last = EVERYONE
    with cluster.holding_up(ALERTS):
        worker, scheduler = cluster.worker(), cluster.scheduler()
        cluster.load(accounts=worse_accounts(most))
        eventually(lambda: cluster.held_up(having_written=SCORES) and cluster.redis.queued())
        cluster.redis.kill()
    eventually(
        lambda: "broker cannot be reached" in worker.output and "Connection refused" in scheduler.output
    )

    assert "broker cannot be reached" in cluster.load(accounts=worse_accounts([last])).stderr
    assert cluster.count(f"{PENDING} WHERE entity_id = %s", last) == 1
    assert cluster.count(UNSENT) > 0
    cluster.redis.start()

    assert_recovers(cluster, mail, EVERYONE)


def test_the_mail_server_stops_between_one_message_and_the_next(cluster, mail):
    def fails_with(error):
        return cluster.count("mail_message WHERE status = 'waiting' AND last_error LIKE %s", f"{error}%")

    def skip_the_wait():
        cluster.rows("UPDATE mail_message SET next_attempt_at = now() WHERE last_error != ''")

    mail.fails_after, changed = 1, EVERYONE[-3:]
    cluster.worker(), cluster.scheduler()
    cluster.load(accounts=worse_accounts(changed))
    eventually(lambda: fails_with("SMTPServerDisconnected"))
    mail.stop()
    skip_the_wait()
    eventually(lambda: fails_with("ConnectionRefusedError"))
    assert len(mail.received) == 1

    mail.fails_after = None
    mail.start()
    skip_the_wait()

    assert_recovers(cluster, mail, changed)


def test_two_workers_and_two_schedulers_take_a_month_end_once(books, tmp_path, mail):
    with installed(books.last_month, tmp_path, mail) as cluster:
        cluster.rows("UPDATE alerts_subscription SET overdue_accounts = true")
        days = cluster.count("schemes_scoringday")
        with cluster.holding_up(ALERTS):
            with cluster.holding_up("schemes_scoringday"):
                cluster.worker(), cluster.worker(), cluster.scheduler(), cluster.scheduler()
                # One has all but taken the month end, and the other has found it still to be taken.
                eventually(lambda: cluster.held_up() == 2)
                assert cluster.held_up(having_written="schemes_monthend") == 1
                eventually(lambda: cluster.count("status_heartbeat WHERE role = 'scheduler'") == 2)
            eventually(lambda: cluster.held_up(having_written=SCORES) == 2)

        assert_recovers(cluster, mail, EVERYONE)
        assert cluster.count("schemes_scoringday") == days + 1
        assert cluster.count(f'{SCORES} WHERE is_month_end AND "on" = %s', MONTH_END) == len(EVERYONE)


def test_uploads_for_one_group_arrive_at_once(cluster, books, mail):
    subsidiary, parent = next(iter(SUBSIDIARIES.items()))
    files = [worse_accounts([each], cash=cash) for each in (parent, subsidiary) for cash in (1_000, 90_000)]
    cluster.worker()
    cluster.start()
    eventually(lambda: cluster.count("status_heartbeat WHERE role = 'worker'") == 2)

    with ThreadPoolExecutor(len(files)) as pool, cluster.holding_up(PENDING):
        sent = [pool.submit(call, cluster, books.token, "/api/v1/uploads/", each) for each in files]
        eventually(lambda: cluster.held_up() == len(files))
        assert cluster.held_up(having_written="schemes_accounts") == 1

    assert all(b'"status":"stored"' in each.result() for each in sent)
    assert cluster.count("schemes_upload WHERE change_set_id IS NOT NULL") == len(files)
    assert_recovers(cluster, mail, [parent, subsidiary])
