"""HTTP to Companies House: the key, the rate limit, retries, redirects and limits on size."""

import ipaddress
import json
import logging
import ssl
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any, Self

import httpx
from django.conf import settings

from schemes.companies_house import allowance
from schemes.companies_house.errors import KeyRefusedError, RegisterError, TooLargeError, UnavailableError
from schemes.companies_house.models import Host
from schemes.intake.limits import MB

JSON = "application/json"
LARGEST_ANSWER = 5 * MB
LARGEST_DOCUMENT = 50 * MB
#: In seconds: before each quick retry, of silence, and for a whole download. Longer waits are scheduled.
PAUSES: tuple[float, ...] = (0.25, 1.0)
TIMEOUT = 10.0
LONGEST_DOWNLOAD = 60.0
MOST_REDIRECTS = 3

# Below this level they log addresses and headers, and a signed address is a secret.
for _library in ("httpx", "httpcore"):
    logging.getLogger(_library).setLevel(logging.WARNING)


class _StrayError(UnavailableError):
    """Worth another try at once."""


@dataclass(frozen=True, slots=True)
class _Reply:
    status: int
    headers: Mapping[str, str]
    content: bytes


def is_configured() -> bool:
    return bool(settings.COMPANIES_HOUSE_API_KEY)


class Client:
    def __init__(self, *, may_use_reserve: bool = False) -> None:
        self._may_use_reserve = may_use_reserve
        self._pools: dict[tuple[bool, bool], httpx.Client] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for pool in self._pools.values():
            pool.close()

    def get(self, host: Host, path: str, accept: str = JSON) -> bytes | None:
        """None for "not found". Raises RegisterError."""
        if not is_configured():
            raise RegisterError("No API key for Companies House is set.")
        for pause in PAUSES:
            try:
                return self._get_once(host, path, accept)
            except _StrayError:
                time.sleep(pause)
        return self._get_once(host, path, accept)

    def _get_once(self, host: Host, path: str, accept: str) -> bytes | None:
        base = settings.COMPANIES_HOUSE_API_URL if host is Host.API else settings.COMPANIES_HOUSE_DOCUMENT_URL
        allowance.spend(host, may_use_reserve=self._may_use_reserve)
        with _plain_errors():
            url = httpx.URL(base.rstrip("/") + path)
            reply = self._send(url, accept, with_key=True)
            allowance.observe(host, reply.status, reply.headers)
            if reply.status == 404:
                return None
            if reply.status in (401, 403):
                # Without documents there is still the rest of the register to follow.
                raise KeyRefusedError if host is Host.API else UnavailableError(str(KeyRefusedError()))
            if host is Host.DOCUMENTS:
                reply = self._follow(url, reply, accept)
        if reply.status != 200:
            error = _StrayError if reply.status >= 500 else UnavailableError
            hint = " A mistyped API key can cause this." if reply.status == 400 else ""
            raise error(f"Companies House answered with error {reply.status}.{hint}")
        if accept == JSON:
            parse(reply.content)
        return reply.content

    def _follow(self, url: httpx.URL, reply: _Reply, accept: str) -> _Reply:
        for _ in range(MOST_REDIRECTS):
            if not (httpx.codes.is_redirect(reply.status) and "location" in reply.headers):
                break
            target = url.join(reply.headers["location"])
            if target.scheme not in ("https", url.scheme):
                raise UnavailableError("Companies House pointed to a download that is not secure.")
            url, reply = target, self._send(target, accept, with_key=False)
        return reply

    def _send(self, url: httpx.URL, accept: str, *, with_key: bool) -> _Reply:
        limit = LARGEST_ANSWER if accept == JSON else LARGEST_DOCUMENT
        deadline = time.monotonic() + LONGEST_DOWNLOAD
        # Uncompressed, so that the limit is on what is held in memory.
        headers = {"Accept": accept, "Accept-Encoding": "identity"}
        content = bytearray()
        with self._pool(with_key, is_loopback_host(url.host)).stream("GET", url, headers=headers) as response:
            for chunk in response.iter_bytes():
                content += chunk
                if len(content) > limit:
                    raise TooLargeError(limit)
                if time.monotonic() > deadline:
                    raise UnavailableError("A download from Companies House took too long.")
        return _Reply(response.status_code, response.headers, bytes(content))

    def _pool(self, with_key: bool, is_loopback: bool) -> httpx.Client:
        """The pool that follows redirects never holds the key. A proxy could not reach our loopback."""
        if (with_key, is_loopback) not in self._pools:
            self._pools[with_key, is_loopback] = httpx.Client(
                auth=(settings.COMPANIES_HOUSE_API_KEY, "") if with_key else None,
                timeout=TIMEOUT,
                trust_env=not is_loopback,
                verify=trusted_certificates(),
            )
        return self._pools[with_key, is_loopback]


@cache
def trusted_certificates() -> ssl.SSLContext:
    """Loading them takes longer than most requests."""
    return httpx.create_ssl_context()


def parse(content: bytes) -> dict[str, Any]:
    try:
        body = json.loads(content)
    except ValueError:
        body = None
    if not isinstance(body, dict):
        raise _StrayError("Companies House sent an answer that could not be read.")
    return body


@contextmanager
def _plain_errors() -> Iterator[None]:
    """The library's own errors can quote the address, so they are not passed on."""
    try:
        yield
    except httpx.TimeoutException:
        raise UnavailableError("Companies House did not answer in time.") from None
    except (httpx.HTTPError, httpx.InvalidURL):
        raise _StrayError("The connection to Companies House failed.") from None


def is_loopback_host(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
