"""Reads the register's JSON, in which any field may be missing or null."""

from collections.abc import Mapping
from datetime import date
from typing import Any

Json = Mapping[str, Any]


def field(body: Any, *path: str) -> Any:
    for name in path:
        body = body.get(name) if isinstance(body, Mapping) else None
    return body


def text(body: Any, *path: str) -> str:
    value = field(body, *path)
    return " ".join(str(value).split()) if isinstance(value, str | int) else ""


def when(body: Any, *path: str) -> date | None:
    try:
        return date.fromisoformat(text(body, *path)[:10])
    except ValueError:
        return None


def objects(body: Any, *path: str) -> list[Json]:
    value = field(body, *path)
    return [each for each in value if isinstance(each, Mapping)] if isinstance(value, list) else []


def link_id(body: Any, name: str) -> str:
    """The id at the end of a link. A link's own host varies, and is never called."""
    return text(body, "links", name).rstrip("/").rpartition("/")[2]
