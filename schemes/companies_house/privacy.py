"""Takes individuals' details out of the register's answers, before anything can store them."""

import json
from typing import Any

from django.utils.crypto import salted_hmac

from schemes.companies_house.client import parse
from schemes.companies_house.fields import Json, field, objects, text

_OF_A_BODY = ("kind", "name", "identification", "natures_of_control", "notified_on", "ceased_on", "ceased")
_ABOUT_PEOPLE = ("officers", "persons-with-significant-control")


def is_body(item: Json) -> bool:
    """A kind that is not known is taken for an individual."""
    return text(item, "kind").startswith(("corporate-entity", "legal-person"))


def without_people(path: str, content: bytes) -> bytes:
    resource = path.partition("?")[0].rpartition("/")[2]
    if resource not in ("persons-with-significant-control", "filing-history"):
        return content
    body = parse(content)
    if resource == "filing-history":
        return json.dumps(_masked(body, is_about_people=False)).encode()
    counts = {name: body[name] for name in ("total_results", "total_count") if name in body}
    return json.dumps(counts | {"items": [_controller(each) for each in objects(body, "items")]}).encode()


def _controller(item: Json) -> Json:
    if is_body(item):
        return {name: item[name] for name in _OF_A_BODY if name in item}
    return {"ceased": bool(field(item, "ceased_on") or field(item, "ceased")), "token": _token(item)}


def _masked(value: Any, *, is_about_people: bool) -> Any:
    """A filing names its officer, and an old one does so in free text."""
    if isinstance(value, list):
        return [_masked(each, is_about_people=is_about_people) for each in value]
    if not isinstance(value, dict):
        return value
    is_about_people = is_about_people or text(value, "category") in _ABOUT_PEOPLE
    kept = {name: _masked(each, is_about_people=is_about_people) for name, each in value.items()}
    if isinstance(said := kept.get("description_values"), dict):
        for name in said.keys() & {"officer_name", "psc_name", *(["description"] if is_about_people else [])}:
            said[name] = _token(said[name])
    return kept


def _token(value: object) -> str:
    """Tells one person from another, and nothing else."""
    return salted_hmac(__name__, repr(value), algorithm="sha256").hexdigest()[:16]
