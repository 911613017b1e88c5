"""Real installs to measure, and a client for their API."""

import tempfile
import uuid
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.request import Request, urlopen

from tests.system.portal_process import Portal
from tests.system.services import empty_database, empty_redis

STACKS = ("SQLite", "PostgreSQL and Redis")


@contextmanager
def installed(stack, **environment):
    with ExitStack() as held:
        if stack != "SQLite":
            environment["DATABASE_URL"] = held.enter_context(empty_database())
            environment["REDIS_URL"] = held.enter_context(empty_redis())
        portal = Portal(Path(held.enter_context(tempfile.TemporaryDirectory())), **environment)
        held.callback(portal.stop)
        yield portal


def call(portal, token, path, upload=None):
    """The body of a GET, or of a POST of `upload` as a CSV file."""
    request = Request(portal.url + path, headers={"Authorization": f"Bearer {token}"})
    if upload is not None:
        boundary = uuid.uuid4().hex
        request.add_header("Content-Type", f"multipart/form-data; boundary={boundary}")
        part = 'Content-Disposition: form-data; name="file"; filename="upload.csv"'
        request.data = f"--{boundary}\r\n{part}\r\n\r\n{upload}\r\n--{boundary}--\r\n".encode()
    with urlopen(request, timeout=120) as response:
        return response.read()
