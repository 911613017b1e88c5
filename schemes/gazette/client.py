"""HTTP to The Gazette, and reading its replies. A reply that is not understood is never taken for no news."""

import json
import re
import time
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, Self

import httpx
from django.conf import settings

from schemes.companies_house.client import LARGEST_ANSWER, is_loopback_host, trusted_certificates
from schemes.companies_house.fields import Json, field, text, when

PAGE_SIZE, MOST_PAGES = 100, 3
#: In seconds, of silence and for a whole reply.
TIMEOUT = 10.0
_UNREADABLE = "The Gazette sent an answer that could not be read."


class GazetteError(Exception):
    """Its message is for staff."""


class ThrottledError(GazetteError):
    def __init__(self, retry_after: str) -> None:
        self.seconds = int(retry_after) if retry_after.isdecimal() and len(retry_after) < 10 else 0
        super().__init__("The Gazette asked us to slow down.")


@dataclass(frozen=True, slots=True)
class Notice:
    id: str
    code: str
    on: date


class Gazette:
    def __init__(self) -> None:
        self.requests = 0
        self._http = httpx.Client(
            base_url=settings.GAZETTE_URL,
            headers={"Accept-Encoding": "identity", "User-Agent": "pension-score-portal"},
            timeout=TIMEOUT,
            trust_env=not is_loopback_host(httpx.URL(settings.GAZETTE_URL).host),
            verify=trusted_certificates(),
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._http.close()

    def mentioning(self, number: str) -> list[Notice]:
        """The newest notices that have the number anywhere in them, perhaps as a creditor's."""
        notices: list[Notice] = []
        for page in range(1, MOST_PAGES + 1):
            found, total = self.feed({"text": number, "results-page": page})
            if found and set(found) <= set(notices):
                raise GazetteError("The Gazette sent only part of a list.")
            notices += found
            if len(notices) >= total:
                break
        return notices

    def feed(self, query: Mapping[str, str | int]) -> tuple[list[Notice], int]:
        """A page of notices, newest first, and how many there are in all."""
        usual = {"results-page-size": PAGE_SIZE, "sort-by": "latest-date"}
        body = self._get("/insolvency/notice/data.json", {**usual, **query})
        total, entries = text(body, "f:total"), _each(field(body, "entry"))
        if not total.isdecimal() or (int(total) and not entries):
            raise GazetteError(_UNREADABLE)
        return [_notice(each) for each in entries], int(total)

    def subjects(self, notice: Notice) -> dict[str, str]:
        """The names, by number, of the companies that a notice is about. Empty if it does not say."""
        body = self._get(f"/notice/{notice.id}/data.json", {"view": "linked-data"})
        return {
            number: text(company, "name")[:255]
            for topic in _each(field(body, "result", "primaryTopic", "isAbout"))
            for company in _each(field(topic, "company"))
            for stated in _each(field(company, "companyNumber"))
            if (number := _padded(str(stated)))
        }

    def _get(self, path: str, query: Mapping[str, Any]) -> Json | None:
        self.requests += 1
        content, deadline = bytearray(), time.monotonic() + TIMEOUT
        try:
            with self._http.stream("GET", path, params=query) as response:
                if response.status_code == 429:
                    raise ThrottledError(response.headers.get("retry-after", ""))
                if response.status_code == 404 and path.startswith("/notice/"):
                    return None
                if response.status_code != 200:
                    raise GazetteError(f"The Gazette answered with error {response.status_code}.")
                for chunk in response.iter_bytes():
                    content += chunk
                    if len(content) > LARGEST_ANSWER or time.monotonic() > deadline:
                        raise GazetteError("The Gazette's answer was too long, or too slow.")
            body = json.loads(content)
        except httpx.HTTPError:
            raise GazetteError("The connection to The Gazette failed, or timed out.") from None
        except ValueError:
            body = None
        if not isinstance(body, dict):
            raise GazetteError(_UNREADABLE)
        return body


def _each(value: Any) -> list[Any]:
    """Its JSON is made from XML, so a list of one is given as the item itself."""
    return value if isinstance(value, list) else [value] if value else []


def _notice(entry: Any) -> Notice:
    id_ = text(entry, "id").rstrip("/").rpartition("/")[2]
    code, on = text(entry, "f:notice-code"), when(entry, "published")
    # Pages scanned from old issues have no code.
    if not (on and (re.fullmatch(r"[\w-]{1,64}", id_) or not code)):
        raise GazetteError(_UNREADABLE)
    return Notice(id_, code, on)


def _padded(number: str) -> str:
    parts = re.fullmatch(r"([A-Z]{0,2})([0-9]{1,8}[A-Z]?)", re.sub(r"\W", "", number).upper())
    return parts[1] + parts[2].zfill(8 - len(parts[1])) if parts else ""
