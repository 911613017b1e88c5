import errno
import os
import signal
import socket
import time
from contextlib import closing, suppress
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.db import DatabaseError, connection
from kombu.exceptions import OperationalError

from portal.celery import app
from portal.configuration import data_folder
from portal.configuration.data_folder import DEFAULT_PORT, HOST
from portal.demo import install, people
from portal.serving.supervisor import KeepsEndingError, children
from portal.setting_up import first_admin

HIGHEST_PORT = 65535
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


class Command(BaseCommand):
    help = "Migrates, then runs the web server, a worker and the scheduler on loopback until stopped."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.allow_abbrev = False  # portal.cli looks for --demo as written.
        parser.add_argument(
            "--demo", action="store_true", help="use a data folder of its own, with a fictional portfolio"
        )
        parser.add_argument(
            "--port", type=int, default=DEFAULT_PORT, metavar="N", help="default: 8000; 0 takes any free port"
        )

    def handle(self, *args: Any, demo: bool, port: int, **options: Any) -> None:
        for number in STOP_SIGNALS:
            signal.signal(number, _stop)
        with suppress(KeyboardInterrupt), _listen(port) as listener:
            if not os.environ.get("PORTAL_URL"):
                # The settings were read before the port was known, and the demo's emails are written next.
                settings.PORTAL_URL = _address(listener)
            notes = self._prepare_database(demo)
            self._open_broker()
            try:
                self._run(listener, notes)
            except KeepsEndingError as error:
                raise CommandError(error) from error

    def _prepare_database(self, demo: bool) -> list[str]:
        """Returns what to tell the user once the portal is up."""
        try:
            if demo and not install.may_hold_demo():
                raise CommandError(
                    "The database holds other data, so the demo was not put in it. "
                    "Unset DATABASE_URL, or point it at an empty database."
                )
            call_command("migrate", verbosity=0, interactive=False)
            if not demo:
                return _first_admin_advice()
            password = data_folder.demo_password(settings.DATA_DIR)
            install.install(password)
            return [*people.sign_in_advice(password), _way_out_of_the_demo()]
        except DatabaseError as error:
            raise CommandError(f"The database cannot be used: {error}") from error
        finally:
            connection.close()

    def _open_broker(self) -> None:
        """Done here first, as processes that make the SQLite broker's tables at once can collide."""
        try:
            with app.connection_for_write() as broker:
                broker.get_transport_cls()  # Left to the next line, its import would swallow a Ctrl-C.
                app.amqp.queues[app.conf.task_default_queue](broker.default_channel).declare()
        except OperationalError as error:
            self.stderr.write(f"Warning: scoring must wait until the broker can be reached. {error}")

    def _run(self, listener: socket.socket, notes: list[str]) -> None:
        port, address, url = listener.getsockname()[1], _address(listener), settings.PORTAL_URL
        data_folder.record_address(settings.DATA_DIR, address)
        with children(listener, url) as running:
            is_announced = False
            while True:
                for child in running:
                    child.keep_running()
                if not is_announced and _is_healthy(port):
                    self._announce(address, url, notes)
                    is_announced = True
                time.sleep(0.2)

    def _announce(self, address: str, url: str, notes: list[str]) -> None:
        public = "" if url == address else f", for users at {url}"
        lines = [
            f"The portal is running at {address}/{public}",
            f"Its data folder is {settings.DATA_DIR}",
            *notes,
            "Press Ctrl-C to stop.",
        ]
        self.stdout.write("\n".join(lines))
        self.stdout.flush()


def _first_admin_advice() -> list[str]:
    if not first_admin.is_wanted():
        return []
    advice = (
        f"Open this link to make the first administrator. It works once, within {first_admin.HOURS} hours:"
    )
    return ["", advice, f"  {first_admin.link()}", ""]


def _way_out_of_the_demo() -> str:
    command = "make serve" if "MAKELEVEL" in os.environ else "the same command without --demo"
    database = " with another DATABASE_URL" if os.environ.get("DATABASE_URL") else ""
    return f"For your own schemes, in a portal apart from the demo, stop this and run{database}: {command}"


def _stop(*_: object) -> None:
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)  # A second Ctrl-C must not cut the stopping short.
    raise KeyboardInterrupt


def _listen(port: int) -> socket.socket:
    if not 0 <= port <= HIGHEST_PORT:
        raise CommandError(f"--port must be from 0 to {HIGHEST_PORT}.")
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        why = "is already in use" if error.errno == errno.EADDRINUSE else f"cannot be used: {error.strerror}"
        raise CommandError(f"Port {port} {why}. Choose another with --port.") from error


def _address(listener: socket.socket) -> str:
    return f"http://{HOST}:{listener.getsockname()[1]}"


def _is_healthy(port: int) -> bool:
    try:
        with closing(HTTPConnection(HOST, port, timeout=2)) as web:
            web.request("GET", "/healthz")
            return web.getresponse().status == HTTPStatus.OK
    except (OSError, HTTPException):
        return False
