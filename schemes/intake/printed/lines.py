"""The lines of a table, with labels that wrap made whole again."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from schemes.intake.printed.labels import LONGEST_LABEL, key_of, pattern
from schemes.intake.printed.phrases import Phrase

UNFINISHED = re.compile(
    r"(?i)(?:\b(?:and|of|on|to|for|from|in|the|by|before|after|less|than|one|more|within|due|falling|amounts"
    r"|ordinary|similar|current|net|attributable)|[,&/])$"
)
#: Headings that say what the line under them is, where it gives only when it falls due.
OWED = pattern("^(?:less)? (?:creditors|debtors) $")
WHEN_DUE = pattern("^(?:amounts?)? (?:falling)? (?:due|within|after)")
DUE_WHEN = pattern("^(?:falling)? (?:due)? (?:within|after)? (?:more)? (?:than)? one year $")
#: How the labels of totals end, where capitals give no sign that a row carries on the one before.
ENDING = pattern(
    """^(?:(?:current)? liabilities | (?:(?:ordinary)? activities)? (?:before)? tax(?:ation)?
    | (?:one)? year) $"""
)
TITLE_BEGUN = pattern(
    """^(?:consolidated|group|company|parent|and)*
    (?:statements? (?:of (?:financial|comprehensive|changes in)?)? | balance | profit and) $"""
)


@dataclass(frozen=True)
class Line:
    label: str
    #: One for each column, with None for a blank.
    amounts: tuple[Phrase | None, ...]

    @property
    def values(self) -> list[float]:
        return [amount.value or 0.0 if amount else 0.0 for amount in self.amounts]

    @classmethod
    def unreadable(cls, label: str, amounts: Sequence[Phrase], count: int) -> "Line":
        return cls(label, (replace(amounts[-1], value=math.nan),) * count)


def unwrapped(lines: Sequence[Line]) -> list[Line]:
    whole: list[Line] = []
    for index, line in enumerate(lines):
        if not line.label and not any(line.amounts):
            continue
        if whole and _carries_on(whole[-1], line, lines[index + 1] if index + 1 < len(lines) else None):
            first = whole.pop()
            amounts = line.amounts if any(line.amounts) else first.amounts
            line = Line(f"{first.label} {line.label}".strip(), amounts)
        whole.append(line)
    return whole


def whole_titles(texts: Sequence[str]) -> list[str]:
    """A title in large type wraps as a label does."""
    whole: list[str] = []
    for text in texts:
        is_rest = bool(whole and TITLE_BEGUN.search(key_of(whole[-1])))
        whole.append(f"{whole.pop()} {text}" if is_rest else text)
    return whole


def _carries_on(first: Line, second: Line, third: Line | None) -> bool:
    if not first.label or len(first.label) > LONGEST_LABEL or (any(first.amounts) and any(second.amounts)):
        return False
    is_unfinished = bool(UNFINISHED.search(first.label)) and not _is_heading(first.label)
    if any(first.amounts):
        is_tail = second.label[:1].islower() or (is_unfinished and bool(ENDING.search(key_of(second.label))))
        is_tail |= is_unfinished and bool(DUE_WHEN.search(key_of(second.label)))
        return is_tail and not (third and any(third.amounts) and third.label[:1].islower())
    if not second.label:
        return True
    if OWED.search(key_of(first.label)):
        return bool(WHEN_DUE.search(key_of(second.label)))
    if first.label.endswith("."):
        return False
    opens_total = first.label.lower().startswith(("total", "profit", "loss", "(loss", "net "))
    return (
        is_unfinished
        or second.label[:1].islower()
        or (
            opens_total
            and not first.label.endswith(":")
            and key_of(second.label).startswith(("before", "activit"))
        )
    )


def _is_heading(label: str) -> bool:
    return bool(
        re.search(r"(?i)^(?:non.?)?current$|(?:represented|financed) by$|^(?:income|expenditure)", label)
    )
