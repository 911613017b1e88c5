"""A production-shaped install whose every part the test owns, and so may break."""

import os
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import redis

from tests.system.portal_process import PATIENCE_SECONDS, Portal, closed_port, eventually
from tests.system.services import POSTGRES, empty_database, missing


@contextmanager
def copy_of(template_url):
    """A database that starts as a copy of another, which is far quicker than migrating and loading it."""
    with empty_database() as url:
        name, template = (urlsplit(each).path[1:] for each in (url, template_url))
        with psycopg.connect(POSTGRES, autocommit=True) as server:
            server.execute(f"DROP DATABASE {name}")
            server.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        yield url


class Process:
    def __init__(self, arguments, log, environment=None):
        self._log = log
        with log.open("a") as file:
            self._process = subprocess.Popen(
                arguments,
                cwd=log.parent,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=file,
                stderr=file,
                start_new_session=True,
            )
        self.pid = self._process.pid

    @property
    def output(self):
        return self._log.read_text()

    def stop(self):
        self._process.terminate()
        self._process.wait(PATIENCE_SECONDS)

    def kill(self):
        """SIGKILL, for its children too."""
        if self._process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self.pid, signal.SIGKILL)
            self._process.wait()


class OwnRedis:
    """It saves nothing, so killing it loses the queue."""

    def __init__(self, folder):
        self._program = shutil.which("redis-server") or missing("redis-server on PATH")
        with closed_port() as held:
            self._port = held.getsockname()[1]
        self.url = f"redis://127.0.0.1:{self._port}/0"
        self._log = folder / "redis.log"

    def start(self):
        flags = ["--bind", "127.0.0.1", "--port", str(self._port), "--save", "", "--appendonly", "no"]
        self._log.write_text("")
        self._process = Process([self._program, *flags], self._log)
        eventually(lambda: "Ready to accept" in self._process.output)

    def kill(self):
        self._process.kill()

    def queued(self):
        with redis.Redis.from_url(self.url) as broker:
            return broker.llen("celery")


class Cluster(Portal):
    def __init__(self, folder, database_url, **environment):
        self.redis = OwnRedis(folder)
        super().__init__(
            folder,
            DATABASE_URL=database_url,
            REDIS_URL=self.redis.url,
            DJANGO_SETTINGS_MODULE="tests.system.hurried_settings",
            PYTHONPATH=str(Path(__file__).resolve().parents[2]),
            **environment,
        )
        self.database_url = database_url
        self._started = []

    def __enter__(self):
        self.redis.start()
        return self

    def __exit__(self, *error):
        for each in self._started:
            each.kill()
            print(each.output)  # noqa: T201 - shown when a test fails
        self.stop(signal.SIGKILL)
        self.redis.kill()

    def worker(self):
        flags = ("--concurrency=1", "--without-mingle", f"--hostname=worker{len(self._started)}@test")
        return self._celery("worker", *flags)

    def scheduler(self):
        return self._celery("beat")

    def _celery(self, *arguments):
        log = self.folder / f"{arguments[0]}{len(self._started)}.log"
        command = [sys.executable, "-m", "celery", "--quiet", "-A", "portal", *arguments]
        self._started.append(Process(command, log, self.environment))
        return self._started[-1]

    def rows(self, query, *parameters):
        with psycopg.connect(self.database_url) as database:
            cursor = database.execute(query, parameters)
            return cursor.fetchall() if cursor.description else []

    def count(self, source, *parameters):
        return self.rows(f"SELECT count(*) FROM {source}", *parameters)[0][0]

    @contextmanager
    def holding_up(self, table):
        """Stops whoever writes to the table, in the middle of their transaction, until the block ends."""
        with psycopg.connect(self.database_url) as database:
            database.execute(f"LOCK TABLE {table} IN SHARE MODE")
            yield

    def held_up(self, having_written=None):
        """How many connections wait for a lock, optionally with uncommitted writes to a table."""
        waiting = "pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
        if having_written is None:
            return self.count(waiting)
        writers = (
            "SELECT pid FROM pg_locks WHERE granted AND mode = 'RowExclusiveLock' AND relation = %s::regclass"
        )
        return self.count(f"{waiting} AND pid IN ({writers})", having_written)
