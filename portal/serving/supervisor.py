"""Starts the web server, the worker and the scheduler, keeps them running, and ends them."""

import logging
import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

import portal

#: A process that ends more often than this within the window will not be cured by another start.
MOST_RESTARTS = 2
RESTART_WINDOW_SECONDS = 60
#: Unfinished work stays in the database, so there is little to gain by waiting longer.
GRACE_SECONDS = 2

logger = logging.getLogger(__name__)


class KeepsEndingError(Exception):
    pass


class Child:
    def __init__(
        self, name: str, arguments: list[str], environment: Mapping[str, str], shared: tuple[int, ...] = ()
    ) -> None:
        self._name, self._arguments, self._environment, self._shared = name, arguments, environment, shared
        self._ended_at: list[float] = []
        self.process = self._start()

    def _start(self) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            # -P keeps the working directory's files from being imported.
            [sys.executable, "-P", "-m", "portal.serving.child", *self._arguments],
            env=self._environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,  # Only banners go there. Logs go to standard error.
            pass_fds=self._shared,
            # So that Ctrl-C reaches the parent alone, which ends the rest.
            start_new_session=True,
        )

    def keep_running(self) -> None:
        status = self.process.poll()
        if status is None:
            return
        how = f"on signal {-status}" if status < 0 else f"with status {status}"
        now = time.monotonic()
        self._ended_at = [*(at for at in self._ended_at if now - at < RESTART_WINDOW_SECONDS), now]
        if len(self._ended_at) > MOST_RESTARTS:
            raise KeepsEndingError(f"The {self._name} keeps ending, last {how}, so the portal has stopped.")
        logger.warning("The %s ended %s, and is being started again.", self._name, how)
        self.process.communicate()
        self.process = self._start()


@contextmanager
def children(listener: socket.socket, portal_url: str) -> Iterator[list[Child]]:
    """The three processes, which end with the block."""
    environment = {**os.environ, "PORTAL_URL": portal_url, "PYTHONPATH": _python_path()}
    descriptor = listener.fileno()
    started: list[Child] = []
    try:
        started.append(Child("web server", ["web", str(descriptor)], environment, (descriptor,)))
        started.append(Child("worker", ["worker"], environment))
        started.append(Child("scheduler", ["scheduler"], environment))
        yield started
    finally:
        _end([child.process for child in started])


def _python_path() -> str:
    """In a checkout, nothing else tells the children where the code is."""
    root = str(Path(portal.__file__).resolve().parents[1])
    return os.pathsep.join(filter(None, [root, os.environ.get("PYTHONPATH")]))


def _end(processes: list[subprocess.Popen[bytes]]) -> None:
    for process in processes:
        process.terminate()
    deadline = time.monotonic() + GRACE_SECONDS
    for process in processes:
        with suppress(subprocess.TimeoutExpired):
            process.wait(max(deadline - time.monotonic(), 0))
        process.kill()
        process.communicate()
