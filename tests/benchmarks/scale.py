"""The whole PPF universe, and ten times that, on PostgreSQL and Redis with two real workers."""

import json
import os
import re
import resource
import socket
import statistics
import subprocess
import sys
import time
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

import httpx
import psycopg
from dateutil.relativedelta import relativedelta

from schemes.month_ends import uk_today
from tests.benchmarks import pages, universe
from tests.benchmarks.installs import installed
from tests.system.portal_process import MANAGE, eventually

SCALES = [float(each) for each in os.environ.get("SCALES", "1,10").split(",")]
WORKERS = 2
ROOT = Path(__file__).parents[2]


def run():
    for scale in SCALES:
        print(
            f"\n{universe.ENTITIES * scale:,.0f} entities and {universe.SCHEMES * scale:,.0f} schemes",
            flush=True,
        )
        with installed("PostgreSQL and Redis", C_FORCE_ROOT="1", PYTHONWARNINGS="ignore") as portal:
            measure(portal, universe.write(portal.folder, scale), repeats=3 if scale <= 1 else 1)


def say(what, figure):
    print(f"  {what:<62}{figure}", flush=True)


def spread(seconds):
    return f"median {statistics.median(seconds):.2f} s, from {min(seconds):.2f} to {max(seconds):.2f}"


def measure(portal, files, repeats):
    portal.run("migrate")
    with workers(portal, "today") as running:
        started = time.perf_counter()
        subprocess.run(
            [*MANAGE, "load", "--wait", *files],
            env=portal.environment,
            check=True,
            capture_output=True,
        )
        say("First load, with 12 months of history", f"{time.perf_counter() - started:.0f} s")
        say(
            "  the command's peak memory",
            f"{resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024:.0f} MB",
        )
        say("  each worker's CPU time and peak memory", "; ".join(map(usage, running)))
        for name, share in step(portal, "today", "add_events").items():
            say(f"Companies {name}", f"{share:.0%}")
        tidy(portal)
        for size, seconds in step(portal, "today", "one_company").items():
            say(f"New accounts for the head of a group of {size}", f"{seconds * 1000:.0f} ms")
    firsts = [uk_today() + relativedelta(months=ahead, day=1) for ahead in range(1, repeats + 1)]
    say("Month-end run", spread([month_end_run(portal, each) for each in firsts]))
    first = firsts[-1]
    with workers(portal, first) as running:
        runs = [
            [step(portal, first, name) for name in ("recompute", "database_alone")] for _ in range(repeats)
        ]
        afresh, alone = zip(*runs, strict=True)
        say("The same, with every score worked out afresh", spread(afresh))
        say("  each worker's CPU time and peak memory", "; ".join(map(usage, running)))
        say("The database alone, reading the inputs and writing the rows", spread(alone))
        users, staff = step(portal, "today", "sessions"), step(portal, "today", "staff_session")
        adviser = _answer(portal, [sys.executable, "-m", "tests.benchmarks.adviser"])
        tidy(portal)
        with web_server(portal) as url:
            for name, times in pages.alone(url, users[0], adviser, staff):
                say(name, times)
            crowd = pages.in_a_crowd(url, users, lambda: step(portal, first, "recompute"))
            say("50 users during a full month-end run", crowd)


def month_end_run(portal, first):
    """Seconds taken on the first of a month, by a portal that was up to date the day before."""
    eve = first - timedelta(days=1)
    with workers(portal, eve):
        step(portal, eve, "new_day")
    tidy(portal)
    with workers(portal, first):
        return step(portal, first, "new_day")


def tidy(portal):
    """As autovacuum would have, given time."""
    with psycopg.connect(portal.environment["DATABASE_URL"], autocommit=True) as database:
        database.execute("VACUUM ANALYZE")


def _command(on, name):
    return [sys.executable, "-m", "tests.benchmarks.shifted", str(on), name]


def step(portal, on, name):
    return _answer(portal, _command(on, name))


def _answer(portal, command):
    return json.loads(subprocess.check_output(command, env=portal.environment, cwd=ROOT))


@contextmanager
def _running(portal, *commands, **options):
    processes = [
        subprocess.Popen(each, env=portal.environment, cwd=ROOT, stdout=subprocess.DEVNULL, **options)
        for each in commands
    ]
    try:
        yield processes
    finally:
        for process in processes:
            process.terminate()
            process.wait()


@contextmanager
def workers(portal, on):
    with _running(portal, *[_command(on, "worker")] * WORKERS) as processes:
        time.sleep(8)  # Until they have started.
        yield processes


def usage(process):
    ticks = sum(map(int, Path(f"/proc/{process.pid}/stat").read_text().split()[13:15]))
    peak = int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1])
    return f"{ticks / os.sysconf('SC_CLK_TCK'):.0f} s, {peak / 1024:.0f} MB"


@contextmanager
def web_server(portal):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        options = ["-c", "python:portal.serving.gunicorn", f"--bind=fd://{listener.fileno()}"]
        command = [sys.executable, "-m", "gunicorn", *options]
        with _running(portal, command, pass_fds=[listener.fileno()], stderr=subprocess.DEVNULL):
            eventually(lambda: httpx.get(f"{url}/healthz", timeout=60, trust_env=False).is_success)
            yield url
