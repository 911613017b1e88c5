"""Reads a pasted list of companies."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from schemes.companies_house.register import company_number

_GAP = re.compile(r"[\s,;]+")
_PUNCTUATION = ' \t,;:-\u2013()"'
#: Beside a name, anything shorter may be part of it, as in "Acme 2000".
_SHORTEST_BESIDE_A_NAME = 5


class Line(NamedTuple):
    place: int
    #: Either may be blank.
    number: str
    name: str


def lines_of(text: str) -> Iterator[Line]:
    """A line has numbers alone, or a name, or one number and a name."""
    for place, line in enumerate(text.splitlines(), start=1):
        line = re.sub(r"\b(SC|NI|OC|SO|NC|FC) (?=\d)", r"\1", line, flags=re.IGNORECASE)
        words = [each for each in _GAP.split(line) if each.strip(_PUNCTUATION)]
        numbers = [company_number(each.strip(_PUNCTUATION)) or "" for each in words]
        if all(numbers):
            yield from (Line(place, each, "") for each in numbers)
            continue
        plain = [
            (word, number)
            for word, number in zip(words, numbers, strict=True)
            if number and len(word.strip(_PUNCTUATION)) >= _SHORTEST_BESIDE_A_NAME
        ]
        word, number = plain[0] if len(plain) == 1 else ("", "")
        yield Line(place, number, " ".join(line.replace(word, "").split()).strip(' ,;:-\u2013"'))
