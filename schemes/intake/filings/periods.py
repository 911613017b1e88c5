"""Picks out the facts that belong to the latest period."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from schemes.intake.filings.document import Number
from schemes.intake.filings.identity import WEEK

#: Some software adds these to a figure that has no other version.
RESTATED = frozenset({"RestatedAmount", "Revised"})
CONTINUING = frozenset({"ContinuingOperations", "ContinuingOperationsIncludingAcquisitions"})


def latest_numbers(numbers: Sequence[Number], start: date | None, end: date) -> list[Number]:
    """Those dated `end`, and those that stand in for one which is missing."""
    latest = [number for number in numbers if number.context.end == end]
    latest += _missing(latest, [number for number in numbers if _runs_to_about(number, start, end)])
    has_discontinued = any(n.value and "Discontinued" in m for n in latest for m in n.context.members)
    needless = RESTATED if has_discontinued else RESTATED | CONTINUING
    return latest + _missing(latest, [_without(n, needless) for n in latest if n.context.members & needless])


def _runs_to_about(number: Number, start: date | None, end: date) -> bool:
    """A 52-week year's profit may be tagged to its last day, and its balance sheet to the month's."""
    first, last = number.context.start, number.context.end
    return bool(
        start and first and last and abs(first - start) <= WEEK < last - start and abs(last - end) <= WEEK
    )


def _missing(numbers: Sequence[Number], spares: Sequence[Number]) -> list[Number]:
    tagged = {(number.concept, number.context.members) for number in numbers}
    return [spare for spare in spares if (spare.concept, spare.context.members) not in tagged]


def _without(number: Number, members: frozenset[str]) -> Number:
    return replace(number, context=replace(number.context, members=number.context.members - members))
