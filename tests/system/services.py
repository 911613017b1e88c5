"""A PostgreSQL database and a Redis database that nobody else is using."""

import os
import uuid
from contextlib import contextmanager
from urllib.parse import urlsplit

import psycopg
import pytest
import redis

POSTGRES = os.environ.get("TEST_DATABASE_URL") or "postgres:///postgres"
REDIS = os.environ.get("TEST_REDIS_URL") or "redis://127.0.0.1:6379"
CLAIM_IF_EMPTY = "return redis.call('dbsize') == 0 and redis.call('set', KEYS[1], 1)"


def missing(what):
    """CI must run everything. Elsewhere, a machine need not have it all."""
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"This test needs {what}")


def _with_path(url, path):
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc}/{path}{'?' if parts.query else ''}{parts.query}"


@contextmanager
def empty_database():
    """An empty PostgreSQL database of the test's own."""
    try:
        server = psycopg.connect(POSTGRES, autocommit=True, connect_timeout=5)
    except psycopg.OperationalError as error:
        missing(f"PostgreSQL at TEST_DATABASE_URL: {error}")
    name = f"portal_test_{uuid.uuid4().hex}"
    with server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield _with_path(POSTGRES, name)
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def empty_redis():
    """A Redis database that was empty, claimed for the test."""
    for number in range(15, 0, -1):
        url = _with_path(REDIS, number)
        with redis.Redis.from_url(url) as database:
            try:
                is_claimed = database.eval(CLAIM_IF_EMPTY, 1, "claimed-by-a-portal-test")
            except redis.ConnectionError as error:
                missing(f"Redis at TEST_REDIS_URL: {error}")
            if is_claimed:
                try:
                    yield url
                finally:
                    database.flushdb()
                return
    missing("an empty Redis database")
