"""The commands in docs/operator/deployment.md, run as they are written there."""

import os
import re
import signal
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

import httpx
import pytest

from tests.records import PASSWORD
from tests.system.portal_process import PATIENCE_SECONDS, Portal, closed_port, eventually
from tests.system.services import empty_database

pytestmark = pytest.mark.system

ROOT = Path(__file__).resolve().parents[2]
ADDRESS = "https://scores.example"
ACCOUNTS = "reference,period_end,turnover,pre_tax_profit,cash\nMILL,2023-12-31,9000000,400000,700000\n"
SCORES = "print(list(Score.objects.order_by('pk').values()))"


def documented(start):
    """The block of commands that starts so."""
    page = (ROOT / "docs" / "operator" / "deployment.md").read_text()
    return re.search(rf"```sh\n({start}.*?)```", page, re.DOTALL)[1]


def for_production(portal):
    """Stands in for the installed command, since the checkout is not installed."""
    command = portal.folder / "pension-portal"
    command.write_text(f'#!/bin/sh\nexec "{sys.executable}" "{ROOT / "manage.py"}" "$@"\n')
    command.chmod(0o700)
    path = os.pathsep.join([str(portal.folder), str(Path(sys.executable).parent), os.environ["PATH"]])
    portal.environment |= {"PORTAL_URL": ADDRESS, "PATH": path, "PYTHONPATH": str(ROOT)}
    return portal


def shell(portal, commands):
    options = {
        "cwd": portal.folder,
        "env": portal.environment,
        "capture_output": True,
        "text": True,
    }
    return subprocess.run(["sh", "-ec", commands], timeout=3 * PATIENCE_SECONDS, **options)


@contextmanager
def running(portal, commands):
    """Gives a client that sends what the proxy would."""
    with closed_port() as held:
        address = f"127.0.0.1:{held.getsockname()[1]}"
    environment = portal.environment | {"GUNICORN_CMD_ARGS": f"--bind {address}"}
    headers = {"Host": "scores.example", "X-Forwarded-Proto": "https", "Origin": ADDRESS}
    with ExitStack() as stack:
        log = stack.enter_context((portal.folder / "production.log").open("w"))
        for command in commands:
            options = {"cwd": portal.folder, "env": environment, "stdout": log, "stderr": log}
            process = stack.enter_context(subprocess.Popen(command.split(), **options))
            stack.callback(process.send_signal, signal.SIGTERM)
        eventually(lambda: "Listening at" in Path(log.name).read_text())
        options = {"headers": headers, "timeout": PATIENCE_SECONDS, "trust_env": False}
        yield stack.enter_context(httpx.Client(base_url=f"http://{address}", **options))


def sign_in(web, email):
    """The session's cookie, which the client would not send back by itself over plain HTTP."""
    token = web.get("/account/login/").cookies["csrftoken"]
    form = {"login": email, "password": PASSWORD, "csrfmiddlewaretoken": token}
    signed_in = web.post("/account/login/", data=form, headers={"Cookie": f"csrftoken={token}"})
    assert all("Secure" in cookie for cookie in signed_in.headers.get_list("Set-Cookie"))
    return {"Cookie": f"sessionid={signed_in.cookies['sessionid']}"}


def test_production_serves_and_scores_and_comes_back_from_a_backup(postgres_portal):
    portal, processes = for_production(postgres_portal), documented("gunicorn").splitlines()
    set_up = shell(portal, documented("pension-portal migrate"))
    assert "no issues (0 silenced)" in set_up.stdout, set_up.stderr
    invitation = set_up.stdout.split()[-1].removeprefix(ADDRESS)
    portal.add_person("admin@example.com", is_staff=True)

    with running(portal, processes) as web:
        plain = {"X-Forwarded-Proto": "http"}
        assert web.get("/healthz", headers=plain).status_code == 200
        assert web.get("/?a=1", headers=plain).headers["Location"] == f"{ADDRESS}/?a=1"
        assert (
            "max-age=31536000" in web.get(invitation).raise_for_status().headers["Strict-Transport-Security"]
        )
        session = sign_in(web, "admin@example.com")
        portal.load(accounts=ACCOUNTS)
        eventually(lambda: portal.python("print(Score.objects.live().count())") == "13")
        scores = portal.python(SCORES)
        assert shell(portal, documented("pg_dump")).returncode == 0

    log = (portal.folder / "production.log").read_text()
    assert '"GET /invitations/[hidden]/ HTTP/1.1" 200' in log
    assert invitation not in log
    assert "Traceback" not in log

    portal.data.rename(portal.folder / "lost")
    with empty_database() as url:
        portal.environment["DATABASE_URL"] = url
        restored = shell(portal, documented("pg_restore").removesuffix("pension-portal migrate\n"))
        assert restored.returncode == 0, restored.stderr
        # Before `migrate`, which would put back triggers that the dump lacked.
        assert "append-only" in shell(portal, 'psql "$DATABASE_URL" -c "DELETE FROM schemes_change"').stderr
        assert "No migrations to apply" in portal.run("migrate").stdout
        assert portal.python(SCORES) == scores
        original = f"/entities/MILL/accounts/{portal.python('print(Accounts.objects.get().pk)')}/original/"
        with running(portal, processes[:1]) as web:
            # The old session holds only if the secret key came back too.
            assert web.get(original, headers=session).text == ACCOUNTS


@pytest.mark.parametrize("command", documented("gunicorn").splitlines())
@pytest.mark.parametrize("name", ["PORTAL_IDLE_MINUTES", "PORTAL_SCORE_MODEL"])
def test_a_bad_variable_stops_each_process_with_a_plain_message(tmp_path, command, name):
    done = shell(for_production(Portal(tmp_path, **{name: "tea-leaves"})), f"exec {command}")

    assert done.returncode == 1
    assert name in done.stderr
    assert "Traceback" not in done.stderr


def test_a_database_that_is_down_is_reported_plainly(sqlite_portal):
    with closed_port() as held:
        sqlite_portal.environment["DATABASE_URL"] = f"postgres://127.0.0.1:{held.getsockname()[1]}/portal"
        done = sqlite_portal.run("migrate", check=False)

    assert done.returncode == 1
    assert done.stderr.startswith("The database cannot be used")


def test_celery_logs_hold_no_secrets(sqlite_portal):
    code = (
        "from portal.celery import app; import logging; app.log.setup(); logging.error('Bearer 0123456789')"
    )

    assert "Bearer [hidden]" in sqlite_portal.run("shell", "--command", code).stderr
