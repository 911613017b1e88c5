import os
import re
import signal
import socket
import sqlite3
import subprocess
import sys
from contextlib import closing
from email import message_from_bytes, policy
from urllib.request import urlopen

import pytest
from playwright.sync_api import expect

from tests.portal.board_paper.steps import pages
from tests.system.portal_process import MANAGE, PATIENCE_SECONDS, closed_port, eventually, is_running

pytestmark = pytest.mark.system

ACCOUNTS = "reference,period_end,turnover,pre_tax_profit,cash\nMILL,2023-12-31,9000000,400000,700000\n"
#: Well short of the minute after which a sweep would hide a failure to wake the worker.
BEFORE_THE_SWEEP = 40
#: Python loads this as it starts. The broker's library is imported late, by code that catches what is raised.
STOP_DURING_AN_IMPORT = """
import os, signal, sys

def stop(event, arguments):
    if event == "import" and arguments[0] == "sqlalchemy.sql.selectable" and not stop.is_done:
        stop.is_done = True
        os.kill(os.getpid(), signal.SIGTERM)

stop.is_done = False
sys.addaudithook(stop)
"""


def is_scored(portal):
    """Now, and at each of twelve month ends."""
    return portal.python("print(Score.objects.live().filter(entity='MILL').count())") == "13"


def test_the_worker_scores_a_loaded_file_and_ctrl_c_ends_everything_quietly(sqlite_portal):
    portal = sqlite_portal
    portal.start()
    portal.load(accounts=ACCOUNTS)
    eventually(lambda: is_scored(portal), BEFORE_THE_SWEEP)
    children, announced = portal.children(), portal.output

    assert portal.stop(signal.SIGINT) == 0
    assert set(children) == {"web", "worker", "scheduler"}
    assert not any(map(is_running, children.values()))
    assert portal.output == announced
    assert announced.startswith("The portal is running")
    assert announced.endswith("Press Ctrl-C to stop.\n")


@pytest.mark.parametrize(("number", "status"), [(signal.SIGTERM, 0), (signal.SIGKILL, -signal.SIGKILL)])
def test_no_process_outlives_serve(sqlite_portal, number, status):
    children = sqlite_portal.start().children()

    assert sqlite_portal.stop(number) == status
    assert len(children) == 3
    eventually(lambda: not any(map(is_running, children.values())))
    assert "Traceback" not in sqlite_portal.output


@pytest.mark.parametrize(
    "command",
    [[*MANAGE, "serve", "--port=0"], [sys.executable, "-m", "celery", "-A", "portal", "--quiet", "beat"]],
    ids=["serve", "scheduler"],
)
def test_a_stop_is_quiet_even_while_the_broker_is_being_opened(sqlite_portal, command):
    portal = sqlite_portal
    portal.run("migrate")
    (portal.folder / "sitecustomize.py").write_text(STOP_DURING_AN_IMPORT)
    environment = portal.environment | {"PYTHONPATH": str(portal.folder)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=PATIENCE_SECONDS)

    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    assert portal.python("print(Heartbeat.objects.count())") == "0"


def test_a_process_that_dies_is_restarted_until_it_keeps_dying(sqlite_portal):
    portal = sqlite_portal.start()
    for _ in range(2):
        web = portal.children()["web"]
        os.kill(web, signal.SIGKILL)
        eventually(lambda web=web: portal.children().get("web", web) != web)
        with urlopen(f"{portal.url}/healthz") as response:
            assert response.status == 200
    children = portal.children()
    os.kill(children["web"], signal.SIGKILL)

    assert portal.process.wait(30) == 1
    assert "The web server keeps ending" in portal.output
    assert not any(map(is_running, children.values()))


def test_a_port_in_use_is_refused_before_the_database_is_made(sqlite_portal):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = sqlite_portal.run("serve", "--port", port, check=False)

    assert done.returncode == 1
    assert done.stderr == f"CommandError: Port {port} is already in use. Choose another with --port.\n"
    assert not list(sqlite_portal.data.glob("*.sqlite3"))


def test_an_unknown_model_is_refused(sqlite_portal):
    sqlite_portal.environment["PORTAL_SCORE_MODEL"] = "tea-leaves"
    done = sqlite_portal.run("serve", "--port", 0, check=False)

    assert done.returncode == 1
    assert "'tea-leaves' is not one of the models" in done.stderr


def test_other_commands_link_to_where_serve_last_listened_unless_told_otherwise(sqlite_portal):
    portal, show = sqlite_portal.start(), "from django.conf import settings; print(settings.PORTAL_URL)"
    assert portal.python(show) == portal.url

    portal.environment["PORTAL_URL"] = "https://scores.example"
    assert portal.python(show) == "https://scores.example"


def test_the_scheduler_picks_up_lost_work_as_it_starts(sqlite_portal):
    sqlite_portal.load(accounts=ACCOUNTS)
    (sqlite_portal.data / "broker.sqlite3").unlink()
    sqlite_portal.start()

    eventually(lambda: is_scored(sqlite_portal), BEFORE_THE_SWEEP)


def test_delivered_messages_are_pruned_from_the_sqlite_broker(sqlite_portal):
    sqlite_portal.load(accounts=ACCOUNTS)
    with closing(sqlite3.connect(sqlite_portal.data / "broker.sqlite3")) as broker:
        first = "SELECT count(*) FROM kombu_message WHERE id = 1"
        assert broker.execute(first).fetchall() == [(1,)]
        sqlite_portal.start()

        eventually(lambda: broker.execute(first).fetchall() == [(0,)])


def test_loads_and_uploads_are_stored_while_redis_is_down(sqlite_portal, visit):
    portal = sqlite_portal
    with closed_port() as held:
        portal.environment["REDIS_URL"] = f"redis://127.0.0.1:{held.getsockname()[1]}/0"
        loaded = portal.load(accounts=ACCOUNTS)
        portal.add_person("admin@example.com", is_staff=True)
        page = visit(portal.start(), "admin@example.com")
        page.goto("/staff/upload/")
        (portal.folder / "yard.csv").write_text(ACCOUNTS.replace("MILL", "YARD"))
        page.get_by_label("Files").set_input_files(portal.folder / "yard.csv")
        page.get_by_role("button", name="Upload").click()
        page.get_by_role("button", name="Store").click()

        expect(page.get_by_role("heading", name="What changed")).to_be_visible()
        assert "The broker cannot be reached" in loaded.stderr
        assert "scoring must wait" in portal.output
        assert portal.python("print(Accounts.objects.count())") == "2"
        assert portal.stop() == 0


def test_the_demo_is_scored_and_open_to_its_trustee_once_announced(postgres_portal, visit):
    portal = postgres_portal
    portal.start("--demo")
    password = re.search(r"Password: (\S+)", portal.output)[1]
    page = visit(portal, "trustee@example.com", password)
    page.goto("/entities/DEMO-QC/")

    expect(page.get_by_label("Current score")).to_contain_text("chance of insolvency")
    assert [each.name for each in portal.data.iterdir()] == ["demo"]
    emails = eventually(lambda: list((portal.data / "demo" / "mail").glob("*.eml")))
    for email in emails:
        body = message_from_bytes(email.read_bytes(), policy=policy.default).get_body(["plain"]).get_content()
        assert set(re.findall(r"http://[\d.:]+", body)) == {portal.url}
    portal.stop()
    assert f"Password: {password}" in portal.start("--demo").output


def test_a_trustee_sees_the_worst_first_and_decides_and_has_a_paper_in_a_few_clicks(postgres_portal, visit):
    portal = postgres_portal.start("--demo")
    page = visit(portal, "trustee@example.com", re.search(r"Password: (\S+)", portal.output)[1])
    main = page.locator("main")
    expect(main.get_by_role("link").first).to_have_text("Kettlesby Cartons Limited is insolvent")

    main.get_by_role("link", name="5 trigger breaches need your decision").click()
    main.get_by_role("link", name="Record the decision").first.click()
    page.get_by_label("What was decided").fill("Meet the finance director.")
    page.get_by_role("button", name="Record the decision").click()
    page.get_by_role("link", name="Board paper").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the board paper").click()

    first = pages(download.value.path().read_bytes())[0]
    assert "A decision has been recorded on 6 breaches." in first
    assert "Traceback" not in portal.output


def test_the_demo_is_refused_a_database_with_real_data(postgres_portal):
    postgres_portal.load(accounts=ACCOUNTS)
    done = postgres_portal.run("serve", "--demo", "--port", 0, check=False)

    assert done.returncode == 1
    assert "The database holds other data" in done.stderr
    assert postgres_portal.python("print(User.objects.count(), Entity.objects.count())") == "0 1"
