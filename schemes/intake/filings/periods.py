"""Picks out the facts that belong to one period."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

from schemes.intake.filings.concepts import NEEDLESS_MEMBERS
from schemes.intake.filings.document import Number
from schemes.intake.filings.identity import WEEK
from schemes.intake.printed.dates import LONGEST_PERIOD

#: Some software adds these to a figure that has no other version.
RESTATED = frozenset({"RestatedAmount", "RestatedMember", "CurrentlyStatedMember", "Revised"})
CONTINUING = frozenset(
    {"ContinuingOperations", "ContinuingOperationsIncludingAcquisitions", "ContinuingOperationsMember"}
)


def period_numbers(numbers: Sequence[Number], start: date | None, end: date) -> list[Number]:
    """Those dated `end`, and those that stand in for one which is missing."""
    dated = [number for number in numbers if number.context.end == end]
    dated += _missing(dated, [number for number in numbers if _runs_to_about(number, start, end)])
    has_discontinued = any(n.value and "Discontinued" in m for n in dated for m in n.context.members)
    needless = RESTATED if has_discontinued else RESTATED | CONTINUING
    tagged = {(number.concept, number.context.members) for number in dated}
    bare = [_without(n, needless | NEEDLESS_MEMBERS.get(n.concept, frozenset())) for n in dated]
    return [
        number if (spare.concept, spare.context.members) in tagged else spare
        for number, spare in zip(dated, bare, strict=True)
    ]


def as_restated(numbers: Sequence[Number]) -> list[Number]:
    """For last year, a restated amount replaces the one first given."""
    restated = {(n.concept, n.context.members - RESTATED) for n in numbers if n.context.members & RESTATED}
    return [_without(n, RESTATED) for n in numbers if (n.concept, n.context.members) not in restated]


def period_before(numbers: Sequence[Number], start: date) -> tuple[date | None, date]:
    """The start and end of the comparative period, which ends as this one starts."""
    ends = Counter(end for n in numbers if (end := n.context.end) and abs(start - end) <= WEEK)
    eve = start - timedelta(days=1)
    # Opening balances are often dated the first day.
    end = max(ends, key=lambda day: (ends[day], day == eve), default=eve)
    end = eve if end == start else end
    starts = Counter(
        first
        for n in numbers
        if (first := n.context.start) and n.context.end == end and WEEK < end - first <= LONGEST_PERIOD
    )
    return (starts.most_common(1)[0][0] if starts else None), end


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
    if not number.context.members & members:
        return number
    return replace(number, context=replace(number.context, members=number.context.members - members))
