"""Reads environment variables. A blank one is unset, and a bad one ends the process with a plain message.

No message repeats the value, which may hold a password.
"""

import os
import sys
from collections.abc import Collection
from email.utils import parseaddr
from typing import NoReturn
from urllib.parse import urlsplit

_YES, _NO = ("true", "yes", "on", "1"), ("false", "no", "off", "0")
_WEB = ("http", "https")
#: What `check --deploy` asks of a key.
_KEY_LENGTH, _KEY_VARIETY = 50, 5


def refuse(name: str, rule: str) -> NoReturn:
    # Django, gunicorn and Celery would each show an exception as a traceback.
    sys.exit(f"The environment variable {name} must {rule}.")


def text(name: str) -> str:
    return os.environ.get(name, "").strip()


def flag(name: str) -> bool:
    value = text(name).lower()
    if value and value not in _YES + _NO:
        refuse(name, "be true or false")
    return value in _YES


def number(name: str, default: int, *, least: int, most: int) -> int:
    value = text(name) or str(default)
    if not (value.isdecimal() and len(value) <= len(str(most)) and least <= int(value) <= most):
        refuse(name, f"be a whole number from {least} to {most}")
    return int(value)


def url(name: str, schemes: Collection[str], example: str) -> str:
    value = text(name)
    if value and not _is_url(value, schemes):
        advice = ", with any punctuation in the password percent-encoded" if "@" in value else ""
        refuse(name, f"look like {example}{advice}")
    return value


def web_address(name: str) -> str:
    return url(name, _WEB, "https://host")


def origin(name: str) -> str:
    """In the form that browsers send, since it is compared with theirs."""
    if not (value := web_address(name)):
        return ""
    parts = urlsplit(value.lower())
    if parts.path.strip("/") or parts.query or "@" in parts.netloc:
        refuse(name, "look like https://host, with nothing after the host but a port")
    usual_port = ":443" if parts.scheme == "https" else ":80"
    return f"{parts.scheme}://{parts.netloc.removesuffix(usual_port)}"


def redis_url(name: str) -> str:
    example = "redis://host:6379/0"
    value = url(name, ("redis", "rediss"), example)
    if not (urlsplit(value).path.strip("/") or "0").isdecimal():
        refuse(name, f"look like {example}")
    return value


def sender(name: str) -> str:
    value = text(name)
    if value and not (value.isprintable() and "@" in parseaddr(value)[1].strip("@")):
        refuse(name, "look like Name <portal@example.com>")
    return value


def key(name: str, *, must_be_strong: bool) -> str:
    value = text(name)
    if value and must_be_strong and (len(value) < _KEY_LENGTH or len(set(value)) < _KEY_VARIETY):
        refuse(name, f"be at least {_KEY_LENGTH} random characters, or unset to have a key generated")
    return value


def _is_url(value: str, schemes: Collection[str]) -> bool:
    try:
        parts = urlsplit(value)
        has_usable_port = parts.port != 0
    except ValueError:
        return False
    # A database can be a file, or behind a local socket.
    has_place = parts.hostname or (parts.scheme.startswith(("postgres", "sqlite")) and parts.path)
    is_whole = not parts.fragment and " " not in parts.netloc
    return bool(parts.scheme in schemes and has_place and has_usable_port and is_whole)
