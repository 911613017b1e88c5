"""What can be asked of the register."""

import re
from collections.abc import Callable
from typing import Any
from urllib.parse import quote, urlencode

from schemes.companies_house.client import JSON, parse
from schemes.companies_house.errors import NoSuchCompanyError, UnavailableError
from schemes.companies_house.fields import Json, field, objects, text
from schemes.companies_house.models import Host
from schemes.intake.references import normalise_reference

PAGE_SIZE = 100
MOST_PAGES = 500
#: Where a reference, as it is stored, has the form of a company number.
COMPANY_NUMBER = r"^([0-9]{8}|[A-Z]{2}[0-9]{5}[0-9A-Z]|R[0-9]{7})$"


def company_number(words: str) -> str | None:
    """`445790` and `sc 123456` are company numbers, and a name is not."""
    compact = "".join(words.split())
    if short := re.fullmatch(r"(SC|NI|OC|SO|NC|FC)([0-9]{1,5})", compact.upper()):
        compact = short[1] + short[2].zfill(6)
    try:
        number = normalise_reference(compact)
    except ValueError:
        return None
    return number if re.fullmatch(COMPANY_NUMBER, number) else None


class Register:
    def __init__(self, get: Callable[[Host, str, str], bytes | None]) -> None:
        self._get = get

    def search(self, words: str, start: int, count: int) -> tuple[list[Json], int]:
        """A page of matches, and how many there are in all."""
        body = self._json(Host.API, "/search/companies", q=words, items_per_page=count, start_index=start)
        total = field(body, "total_results")
        return objects(body, "items"), total if isinstance(total, int) else 0

    def profile(self, number: str) -> Json:
        if (body := self._json(Host.API, f"/company/{number}")) is None:
            raise NoSuchCompanyError(number)
        return body

    def accounts_history(self, number: str) -> list[Json]:
        return self._list(f"/company/{number}/filing-history", category="accounts")

    def recent_filings(self, number: str) -> list[Json]:
        """The newest page of every category, which is one request however old the company."""
        path = f"/company/{number}/filing-history"
        return objects(self._json(Host.API, path, items_per_page=PAGE_SIZE, start_index=0), "items")

    def controllers(self, number: str) -> list[Json]:
        """Its persons with significant control, past and present."""
        return self._list(f"/company/{number}/persons-with-significant-control")

    def charges(self, number: str) -> list[Json]:
        return self._list(f"/company/{number}/charges")

    def insolvency_cases(self, number: str) -> list[Json]:
        return objects(self._json(Host.API, f"/company/{number}/insolvency"), "cases")

    def formats(self, document: str) -> dict[str, int]:
        """The media types in which a document is held, each with its size where that is given."""
        resources = field(self._json(Host.DOCUMENTS, f"/document/{quote(document, safe='')}"), "resources")
        sizes = {name: text(resources, name, "content_length") for name in resources or ()}
        return {name: int(size) if size.isdecimal() else 0 for name, size in sizes.items()}

    def content(self, document: str, media_type: str) -> bytes | None:
        return self._get(Host.DOCUMENTS, f"/document/{quote(document, safe='')}/content", media_type)

    def _json(self, host: Host, path: str, **query: Any) -> Json | None:
        content = self._get(host, f"{path}?{urlencode(query)}" if query else path, JSON)
        return None if content is None else parse(content)

    def _list(self, path: str, **query: Any) -> list[Json]:
        """The whole list or an error, because part of a list of charges would give a wrong score."""
        items: list[Json] = []
        previous = None
        total: int | None = None
        for _ in range(MOST_PAGES):
            body = self._json(Host.API, path, **query, items_per_page=PAGE_SIZE, start_index=len(items))
            page = objects(body, "items")
            counts = (field(body, name) for name in ("total_count", "total_results"))
            total = next((each for each in counts if isinstance(each, int)), total)
            if page == previous:
                break
            items += page
            if (not page) if total is None else len(items) >= total:
                return items
            if not page:
                break
            previous = page
        raise UnavailableError("Companies House sent only part of a list.")
