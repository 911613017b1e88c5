"""A real install of the portal, driven from outside as an operator would."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

from tests.records import PASSWORD

MANAGE = [sys.executable, str(Path(__file__).resolve().parents[2] / "manage.py")]
PATIENCE_SECONDS = 90
_NOT_INHERITED = ("PORTAL_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "COMPANIES_HOUSE_")


def eventually(check, seconds=PATIENCE_SECONDS):
    """The first true value that `check` gives."""
    deadline = time.monotonic() + seconds
    while not (found := check()):
        assert time.monotonic() < deadline, f"still not so after {seconds} seconds"
        time.sleep(0.2)
    return found


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout
    return state.strip()[:1] not in ("", "Z")


def closed_port():
    """A socket that holds a port, and refuses connections to it."""
    held = socket.socket()
    held.bind(("127.0.0.1", 0))
    return held


class Portal:
    """Change `environment` before `start`. Commands run outside the checkout, and need no server."""

    def __init__(self, folder, **environment):
        self.folder = folder
        self.data = folder / "data"
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(_NOT_INHERITED)}
        self.environment = {**inherited, "PORTAL_DATA_DIR": str(self.data), **environment}
        self.process = self.url = None
        self._log = folder / "serve.log"

    @property
    def output(self):
        """All that `serve` and its processes have printed."""
        return self._log.read_text()

    def start(self, *flags):
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                [*MANAGE, "serve", "--port", "0", *flags],
                cwd=self.folder,
                env=self.environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        eventually(lambda: "Ctrl-C" in self.output or self.process.poll() is not None)
        assert self.process.poll() is None, self.output
        self.url = re.search(r"running at (http://[\d.:]+)", self.output)[1]
        return self

    def stop(self, number=signal.SIGINT):
        """Signals the process group, as a terminal does, and returns the exit status."""
        if self.process and self.process.poll() is None:
            os.killpg(self.process.pid, number)
        return self.process and self.process.wait(PATIENCE_SECONDS)

    def children(self):
        """Process ids under their roles: web, worker and scheduler."""
        listing = subprocess.check_output(["ps", "-ww", "-A", "-o", "ppid=,pid=,args="], text=True)
        pattern = rf"^ *{self.process.pid} +(\d+) .*portal\.serving\.child (\w+)"
        return {role: int(pid) for pid, role in re.findall(pattern, listing, re.MULTILINE)}

    def run(self, *arguments, check=True):
        done = subprocess.run(
            [*MANAGE, *map(str, arguments)],
            cwd=self.folder,
            env=self.environment,
            capture_output=True,
            text=True,
            timeout=PATIENCE_SECONDS,
        )
        assert not (check and done.returncode), done.stderr
        return done

    def python(self, code):
        """What the code prints, with every model imported."""
        return self.run("shell", "--verbosity=0", "--command", code).stdout.strip()

    def load(self, **tables):
        """Runs `load` on CSV text, given under the tables' names."""
        for name, text in tables.items():
            (self.folder / f"{name}.csv").write_text(text)
        return self.run("load", *(f"{name}.csv" for name in tables))

    def add_person(self, email, role=None, *, scheme=None, entity=None, is_staff=False):
        code = f"user = User.objects.create_user({email!r}, {PASSWORD!r}, is_staff={is_staff})"
        if role:
            subject = f"scheme_id={scheme!r}, entity_id={entity!r}"
            code += f"; Membership.objects.create(user=user, role={role!r}, {subject})"
        self.python(code)
