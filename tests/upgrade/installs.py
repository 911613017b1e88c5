"""Runs either version's code on an install, and looks at the install from outside."""

import csv
import os
import re
import sqlite3
import subprocess
import sys
from contextlib import ExitStack, closing, contextmanager
from email import message_from_bytes, policy
from pathlib import Path

import httpx
import psycopg

from tests.system.cluster import Process
from tests.system.portal_process import PATIENCE_SECONDS, Portal, closed_port, eventually

RELEASE = "69083267cf168ab5af248a969a77f753b59453fb"
TODAY = Path(__file__).resolve().parents[2]
SCRIPTS = Path(__file__).resolve().parent / "scripts"

_POSTGRES_KEYS = """
    SELECT attname FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = ANY(indkey)
    WHERE indisprimary AND indrelid = '{}'::regclass
"""
_SQLITE_KEYS = "SELECT name FROM pragma_table_info('{}') WHERE pk"


def key_paths(value, path=""):
    """Every key in some JSON, as in `.employers[].band`."""
    if isinstance(value, dict):
        return {
            found for key in value for found in (f"{path}.{key}", *key_paths(value[key], f"{path}.{key}"))
        }
    if isinstance(value, list):
        return {found for each in value for found in key_paths(each, f"{path}[]")}
    return set()


def headings(text):
    return set(next(csv.reader(text.removeprefix("\ufeff").splitlines())))


class Install(Portal):
    """Its `run` and `start` use today's code."""

    def python_on(self, code, *arguments):
        """Runs Python with the folder `code`, which is the release's or today's, first on the path."""
        done = subprocess.run(
            [sys.executable, *map(str, arguments)],
            cwd=self.folder,
            env=self.environment | {"PYTHONPATH": str(code), "DJANGO_SETTINGS_MODULE": "portal.settings"},
            capture_output=True,
            text=True,
            timeout=3 * PATIENCE_SECONDS,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    def rows(self, query):
        url = self.environment.get("DATABASE_URL")
        database = psycopg.connect(url) if url else sqlite3.connect(self.data / "portal.sqlite3", timeout=60)
        with closing(database):
            cursor = database.execute(query)
            columns = [each[0] for each in cursor.description]
            return [dict(zip(columns, row, strict=True)) for row in cursor.fetchall()]

    def column(self, query):
        return [value for row in self.rows(query) for value in row.values()]

    def tables(self):
        """Every row of every table, under its primary key."""
        if "DATABASE_URL" in self.environment:
            names, keys = "SELECT tablename FROM pg_tables WHERE schemaname = 'public'", _POSTGRES_KEYS
        else:
            names = "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite_%'"
            keys = _SQLITE_KEYS
        found = {}
        for name in self.column(names):
            [key] = self.column(keys.format(name))
            found[name] = {row[key]: row for row in self.rows(f'SELECT * FROM "{name}"')}
        return found

    def mail(self):
        files = (self.data / "mail").glob("*.eml")
        return {path.name: message_from_bytes(path.read_bytes(), policy=policy.default) for path in files}

    @contextmanager
    def serving(self):
        try:
            self.start()
            yield lambda: self.output
        finally:
            self.stop()

    @contextmanager
    def deployed(self, release):
        """Runs the processes as the release's deployment page gives them. Yields a reader of their logs."""
        page = (release / "docs" / "deployment.md").read_text()
        commands = re.search(r"```sh\n(gunicorn.*?)```", page, re.DOTALL)[1].splitlines()
        with closed_port() as held:
            address = f"127.0.0.1:{held.getsockname()[1]}"
        environment = self.environment | {
            "GUNICORN_CMD_ARGS": f"--bind {address}",
            "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
            "PYTHONPATH": str(TODAY),
        }
        with ExitStack() as stack:
            log = self.folder / "processes.log"
            for command in commands:
                stack.callback(Process(command.split(), log, environment).kill)
            eventually(lambda: re.search("Listening at|Error", log.read_text()))
            assert "Listening at" in log.read_text()
            self.url = f"http://{address}"
            yield log.read_text

    def settle(self):
        """Returns once the scheduler has reached a worker, and no scoring or mail is left."""
        eventually(lambda: {"scheduler", "queue"} <= set(self.column("SELECT role FROM status_heartbeat")))
        self.python_on(TODAY, SCRIPTS / "settle.py")

    def client(self, token=None):
        return httpx.Client(
            base_url=self.url,
            headers={"Authorization": f"Bearer {token}"} if token else {},
            follow_redirects=True,
            timeout=PATIENCE_SECONDS,
            trust_env=False,
        )

    @contextmanager
    def signed_in(self, email, password):
        with self.client() as web:
            web.get("/account/login/")
            form = {"login": email, "password": password, "csrfmiddlewaretoken": web.cookies["csrftoken"]}
            web.post("/account/login/", data=form)
            yield web
