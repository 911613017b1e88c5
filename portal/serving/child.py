"""What each of `serve`'s processes runs: `python -m portal.serving.child web FD|worker|scheduler`."""

import logging
import os
import socket
import sys
import threading
import warnings
from collections.abc import Callable

from portal.configuration import garbage_collection

WEB_THREADS = 8


def main(role: str, *arguments: str) -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    garbage_collection.spare()
    roles: dict[str, Callable[..., None]] = {"web": _web, "worker": _worker, "scheduler": _scheduler}
    roles[role](*arguments)


def _end_with_parent() -> None:
    # Standard input is a pipe from the parent, which the system closes however the parent ends.
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def _web(descriptor: str) -> None:
    import waitress

    from portal.wsgi import application

    # It warns whenever a request waits for a thread.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    waitress.serve(
        application,
        sockets=[socket.socket(fileno=int(descriptor))],
        threads=WEB_THREADS,
        clear_untrusted_proxy_headers=False,  # The settings say whether to believe them.
    )


def _worker() -> None:
    # The warning is about running as root, which is for the operator to choose.
    warnings.filterwarnings("ignore", module="celery.platforms")
    # One process, so that ending it leaves nothing behind.
    _celery("worker", "--pool=solo", "--without-gossip", "--without-mingle", "--without-heartbeat")


def _scheduler() -> None:
    os.environ["CELERY_SKIP_CHECKS"] = "1"  # `serve` has run them, and they would load every view.
    _celery("beat")


def _celery(*arguments: str) -> None:
    from portal.celery import app

    app.start(["--quiet", *arguments, "--loglevel=WARNING"])


if __name__ == "__main__":
    main(*sys.argv[1:])
