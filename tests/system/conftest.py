"""Real processes, servers and a browser.

`portal` is an install that has not been started, on SQLite and then on PostgreSQL with Redis.
`sqlite_portal` is the first alone. `visit(portal, email)` is a browser page with that person signed in.
"""

import os
import shutil
import uuid
from contextlib import ExitStack, contextmanager
from urllib.parse import urlsplit

import psycopg
import pytest
import redis
from playwright.sync_api import sync_playwright

from tests.records import PASSWORD
from tests.system.portal_process import Portal

POSTGRES = os.environ.get("TEST_DATABASE_URL") or "postgres:///postgres"
REDIS = os.environ.get("TEST_REDIS_URL") or "redis://127.0.0.1:6379"
CLAIM_IF_EMPTY = "return redis.call('dbsize') == 0 and redis.call('set', KEYS[1], 1)"
QUIET_CHROMIUM = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def missing(what):
    """CI must run everything. Elsewhere, a machine need not have it all."""
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"This test needs {what}")


def _with_path(url, path):
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc}/{path}{'?' if parts.query else ''}{parts.query}"


@pytest.fixture
def database_url():
    """An empty PostgreSQL database of the test's own."""
    try:
        server = psycopg.connect(POSTGRES, autocommit=True, connect_timeout=5)
    except psycopg.OperationalError as error:
        missing(f"PostgreSQL at TEST_DATABASE_URL: {error}")
    name = f"portal_test_{uuid.uuid4().hex}"
    with server:
        server.execute(f"CREATE DATABASE {name}")
        yield _with_path(POSTGRES, name)
        server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def redis_url():
    """A Redis database that was empty, claimed for the test."""
    for number in range(15, 0, -1):
        url = _with_path(REDIS, number)
        with redis.Redis.from_url(url) as database:
            try:
                is_claimed = database.eval(CLAIM_IF_EMPTY, 1, "claimed-by-a-portal-test")
            except redis.ConnectionError as error:
                missing(f"Redis at TEST_REDIS_URL: {error}")
            if is_claimed:
                yield url
                database.flushdb()
                return
    missing("an empty Redis database")


@contextmanager
def _installed(folder, **environment):
    portal = Portal(folder, **environment)
    try:
        yield portal
    finally:
        portal.stop()
        if portal.process:
            print(portal.output)  # noqa: T201 - shown when a test fails


@pytest.fixture
def sqlite_portal(tmp_path):
    with _installed(tmp_path) as portal:
        yield portal


@pytest.fixture
def postgres_portal(tmp_path, database_url, redis_url):
    with _installed(tmp_path, DATABASE_URL=database_url, REDIS_URL=redis_url) as portal:
        yield portal


@pytest.fixture(params=["sqlite", "postgres"])
def portal(request):
    return request.getfixturevalue(f"{request.param}_portal")


@pytest.fixture
def browser():
    # Not kept between tests: Django refuses queries while Playwright's event loop is running.
    path = shutil.which("chromium") or shutil.which("chromium-browser") or missing("chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET_CHROMIUM)


@pytest.fixture
def visit(browser):
    with ExitStack() as contexts:

        def signed_in(portal, email, password=PASSWORD):
            page = contexts.enter_context(browser.new_context(base_url=portal.url)).new_page()
            page.goto("/account/login/")
            page.locator("[name=login]").fill(email)
            page.locator("[name=password]").fill(password)
            page.get_by_role("button", name="Sign in").click()
            page.wait_for_url(lambda url: "/login/" not in url)
            return page

        yield signed_in
