"""Real processes, servers and a browser.

`sqlite_portal` and `postgres_portal`, which has Redis too, are installs that have not been started.
`visit(portal, email)` is a browser page with that person signed in.
"""

import shutil
from contextlib import ExitStack, contextmanager

import pytest
from playwright.sync_api import sync_playwright

from tests.mail_server import MailServer
from tests.records import PASSWORD
from tests.system.portal_process import Portal
from tests.system.services import empty_database, empty_redis, missing

QUIET_CHROMIUM = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@pytest.fixture
def database_url():
    with empty_database() as url:
        yield url


@pytest.fixture
def redis_url():
    with empty_redis() as url:
        yield url


@pytest.fixture
def mail_server():
    server = MailServer()
    server.start()
    yield server
    server.stop()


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
