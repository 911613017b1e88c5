"""Picks out the filings that are signs of an event."""

import tomllib
from dataclasses import dataclass
from datetime import date
from fnmatch import fnmatchcase
from functools import lru_cache
from pathlib import Path

from schemes.companies_house.fields import Json, objects, text, when

_PATTERNS: dict[str, list[str]] = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


@dataclass(frozen=True, slots=True)
class Sign:
    #: A key of `filing_signs.toml`.
    name: str
    on: date
    filing: Json


def signs_in(filings: list[Json], today: date) -> list[Sign]:
    """Oldest first. The register lists the newest first, which settles the order within a day."""
    signs = [
        Sign(name, min(on, today), filing)
        for filing in reversed(filings)
        if (on := when(filing, "date") or when(filing, "action_date"))
        for part in (filing, *objects(filing, "resolutions"))
        if (name := _meaning(text(part, "description")))
    ]
    return sorted(signs, key=lambda each: each.on)


@lru_cache(maxsize=2048)
def _meaning(description: str) -> str | None:
    for name, patterns in _PATTERNS.items():
        if any(fnmatchcase(description, each) for each in patterns):
            return name
    return None
