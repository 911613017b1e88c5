"""Turns the mail variables into settings."""

import re
from typing import Any
from urllib.parse import urlsplit

import environ

from portal.configuration import environment

_SCHEMES = ("smtp", "smtps", "smtp+tls", "smtp+ssl")
_TLS_PORT, _STARTTLS_PORTS = 465, (None, 25, 587)
_TENANT, _CLIENT, _SECRET = (f"PORTAL_MICROSOFT_{each}" for each in ("TENANT", "CLIENT_ID", "CLIENT_SECRET"))


def url() -> str:
    return environment.url("EMAIL_URL", _SCHEMES, "smtp+tls://user:password@host:587")


def server(url: str) -> dict[str, Any]:
    """Schemes and ports are often mismatched, so TLS from the start is tried wherever either suggests it.

    A server that answers in plain text is then spoken to as EMAIL_MUST_ENCRYPT says.
    """
    if not url:
        return {"EMAIL_BACKEND": "portal.mail.backends.FolderBackend"}
    given: dict[str, Any] = environ.Env.email_url_config(url)
    parts = urlsplit(url)
    must_encrypt = bool(given.get("EMAIL_USE_TLS") or given.get("EMAIL_USE_SSL"))
    starts_with_tls = (
        bool(given.get("EMAIL_USE_SSL"))
        or parts.port == _TLS_PORT
        or (parts.scheme == "smtps" and parts.port not in _STARTTLS_PORTS)
    )
    return given | {
        "EMAIL_BACKEND": "portal.mail.backends.ServerBackend",
        "EMAIL_PORT": parts.port or (_TLS_PORT if starts_with_tls else 25),
        "EMAIL_USE_SSL": starts_with_tls,
        "EMAIL_USE_TLS": must_encrypt and not starts_with_tls,
        "EMAIL_MUST_ENCRYPT": must_encrypt,
    }


def microsoft_app(url: str) -> dict[str, str]:
    """The Entra application that signs in to Microsoft 365, in MSAL's terms. Empty if there is none."""
    values = {name: environment.text(name) for name in (_TENANT, _CLIENT, _SECRET)}
    if not any(values.values()):
        return {}
    for name, value in values.items():
        if not value:
            environment.refuse(name, "be set, as another PORTAL_MICROSOFT_ variable is")
    given = server(url)
    if (
        not given.get("EMAIL_MUST_ENCRYPT")
        or "@" not in str(given["EMAIL_HOST_USER"])
        or urlsplit(url).password
    ):
        example = "smtp+tls://mailbox%40example.com@smtp.office365.com:587"
        environment.refuse("EMAIL_URL", f"look like {example}, with no password, when {_CLIENT} is set")
    if not (tenant := re.fullmatch(r"(https://[\w.:-]+/)?([\w.-]+)", values[_TENANT])):
        environment.refuse(_TENANT, "be the directory (tenant) ID that Microsoft Entra shows")
    return {
        "authority": f"{tenant[1] or 'https://login.microsoftonline.com/'}{tenant[2]}",
        "client_id": values[_CLIENT],
        "client_credential": values[_SECRET],
    }
