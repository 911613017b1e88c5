"""The entry point behind both `manage.py` and `pension-portal`."""

import os
import secrets
import signal
import sys

from django.core.management import execute_from_command_line
from django.db import OperationalError

from portal.configuration import data_folder, garbage_collection, logs

#: These work on files alone, and leave nothing behind.
STORELESS_COMMANDS = {"score", "what_if", "levy", "validate", "help", "-h", "--help", "version", "--version"}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    if sys.argv[1:2] == ["serve"] and "--demo" in sys.argv:
        _prepare_data_folder()  # Made on the way to the demo's, it would be open to every user.
        # The settings name the database's file, so this cannot wait until the command runs.
        os.environ["PORTAL_DATA_DIR"] = str(data_folder.demo_folder())
    if not sys.argv[1:] or sys.argv[1] in STORELESS_COMMANDS:
        # They sign nothing, but the first import to ask for the install's key would write it.
        os.environ["PORTAL_SECRET_KEY"] = secrets.token_urlsafe(50)
    else:
        _prepare_data_folder()
    garbage_collection.spare()
    try:
        execute_from_command_line(sys.argv)
        sys.stdout.flush()
    except BrokenPipeError:
        # Whatever read the output, such as `head`, has had enough. Python would flush again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(128 + signal.SIGPIPE)
    except OperationalError as error:
        if "--traceback" in sys.argv:
            raise
        sys.exit(logs.without_secrets(f"The database cannot be used: {error}"))
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)


def _prepare_data_folder() -> None:
    folder = data_folder.data_folder()
    try:
        data_folder.create(folder)
    except OSError as error:
        sys.exit(f"Cannot create the data folder {folder}: {error.strerror}. Set PORTAL_DATA_DIR.")
    if not os.access(folder, os.W_OK):
        sys.exit(f"Cannot write to the data folder {folder}. Run as its owner, or set PORTAL_DATA_DIR.")
