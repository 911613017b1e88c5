"""Keeps secrets out of the logs, whichever library writes them."""

import logging
import re
from urllib.parse import unquote, urlsplit

from portal.configuration import environment

HIDDEN = "[hidden]"

#: A link is percent-encoded when it is passed on in a query.
_SLASH = r"(?:/|%(?:25)?2F)"
_LINKS = ("invitations", f"alerts{_SLASH}unsubscribe", f"password{_SLASH}reset{_SLASH}key")
#: The first group of each is kept, and the rest is the secret.
_PATTERNS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"({_SLASH}(?:{'|'.join(_LINKS)}){_SLASH})[\w%:.~=-]+",
        r"(://[^\s/:@]*:)[^\s/]+(?=@)",
        r"(\b(?:Bearer|Basic) +)(?!authentication\b)[\w.~+/=-]{8,}",
        r"(psp_)[\w-]+",
        r"(password=)[^\s&]+",
    )
]
#: A shorter password could be an ordinary word, so it is hidden only where it is plainly a password.
_SHORTEST_SOUGHT = 8


class Formatter(logging.Formatter):
    """A formatter, not a filter, so that it sees tracebacks too."""

    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        return without_secrets(super().format(record))


def without_secrets(text: str) -> str:
    for secret in _configured_secrets():
        text = text.replace(secret, HIDDEN)
    for pattern in _PATTERNS:
        text = pattern.sub(rf"\1{HIDDEN}", text)
    return text


def _configured_secrets() -> list[str]:
    names = ("PORTAL_SECRET_KEY", "COMPANIES_HOUSE_API_KEY", "PORTAL_MICROSOFT_CLIENT_SECRET")
    secrets = [environment.text(name) for name in names]
    for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL"):
        password = urlsplit(environment.text(name)).password or ""
        secrets += [password, unquote(password)]
    return [secret for secret in secrets if len(secret) >= _SHORTEST_SOUGHT]
