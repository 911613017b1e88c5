"""Sorts the documents of a package into reports, without parsing them."""

import re
from collections.abc import Iterable

_CONTEXT = re.compile(rb"""<(?:[\w.-]+:)?context\s+id\s*=\s*["']([^"']*)["']\s*>""")
_CONTEXT_END = re.compile(rb"</(?:[\w.-]+:)?context\s*>")
_IDENTIFIER = re.compile(rb"identifier\s[^<>]*>([^<]*)")
#: Each context's definition, by its id.
_Contexts = dict[bytes, bytes]


def separate_reports(documents: Iterable[bytes]) -> list[list[bytes]]:
    """The documents of one report are of one entity, and mean the same by each context."""
    reports: list[list[bytes]] = []
    known: _Contexts = {}
    for document in documents:
        own = _contexts(document)
        if not reports or _clash(known, own):
            reports.append([])
            known = {}
        reports[-1].append(document)
        known |= own
    return reports


def _contexts(document: bytes) -> _Contexts:
    starts = (_CONTEXT.split(piece)[-2:] for piece in _CONTEXT_END.split(document)[:-1])
    return {start[0]: b" ".join(start[1].split()) for start in starts if len(start) == 2}


def _clash(one: _Contexts, other: _Contexts) -> bool:
    ours, theirs = (set(_IDENTIFIER.findall(b"".join(each.values()))) for each in (one, other))
    is_another_entity = bool(ours and theirs and ours.isdisjoint(theirs))
    return is_another_entity or any(one[name] != other[name] for name in one.keys() & other.keys())
