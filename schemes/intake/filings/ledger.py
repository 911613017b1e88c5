"""One entity's amounts for one period, looked up by line, and what is concluded from them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from schemes.intake.filings.concepts import FUNDS_OF_A_CHARITY, Line, Tag
from schemes.intake.filings.document import Number

#: Lines that are each rounded can miss their total by this many of the last digit printed.
ROUNDING = 2
#: Bounds the search for a reading that adds up, however often a line is tagged.
MOST_READINGS = 4


@dataclass(frozen=True, slots=True)
class Amount:
    value: float
    origin: str
    #: Worked back from a subtotal, so that the subtotal is no check on it.
    is_remainder: bool = False

    def negated(self) -> "Amount":
        return Amount(-self.value or 0.0, f"{self.origin}, with the sign that makes the totals agree")

    def positive(self) -> "Amount":
        return self if self.value >= 0 else Amount(-self.value, f"{self.origin}, without its minus sign")


NIL = Amount(0.0, "Nil: the balance sheet adds up without it")


@dataclass(slots=True)
class Findings:
    figures: dict[str, Amount] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)

    def keep(self, figure: str, amount: Amount | None) -> None:
        if amount is not None:
            self.figures[figure] = amount


def added(amounts: Iterable[Amount]) -> Amount | None:
    parts = list(amounts)
    if len(parts) < 2:
        return parts[0] if parts else None
    names = ", ".join(part.origin.removeprefix("Tagged ") for part in parts)
    return Amount(round(sum(part.value for part in parts), 6), f"The sum of {names}")


class Ledger:
    def __init__(self, numbers: Iterable[Number], marker: frozenset[str] = frozenset()) -> None:
        """`marker` holds the members that say whose the numbers are; lookups leave them out."""
        self._numbers: defaultdict[Tag, list[Number]] = defaultdict(list)
        steps: Counter[tuple[int, bool]] = Counter()
        for number in numbers:
            self._numbers[Tag(number.concept, number.context.members - marker)].append(number)
            if number.currency and number.value:
                steps[number.scale, number.scale > 0 and number.value % 10**number.scale != 0] += 1
        self._marker = marker
        scale, has_decimals = max(steps, key=steps.__getitem__, default=(0, False))
        #: What most amounts are printed in: 1 for pounds, 1,000 for thousands.
        self.unit = 10.0**scale
        self._tolerance = ROUNDING * self.unit / (10 if has_decimals else 1)
        self._funds = [fund for fund in FUNDS_OF_A_CHARITY if any(fund in t.members for t in self._numbers)]

    def agree(self, one: float, other: float) -> bool:
        return abs(one - other) <= self._tolerance

    def numbers(self, line: Line) -> list[Number]:
        """The facts under the line's most preferred tag, leaving out hidden ones if any is printed."""
        found = next((self._numbers[tag] for tag in line if tag in self._numbers), [])
        return [number for number in found if not number.is_hidden] or found

    def readings(self, line: Line) -> list[Amount]:
        """Each different value that the line is tagged with, best first."""
        distinct: dict[float, Amount] = {}
        for tag in line:
            for amount in self._tagged(tag) or self._across_funds(tag):
                distinct.setdefault(amount.value, amount)
        return list(distinct.values())[:MOST_READINGS]

    def preferred(self, line: Line) -> list[Amount]:
        """The readings of the first of the line's tags that is used."""
        return next(filter(None, (self.readings((tag,)) for tag in line)), [])

    def first(self, line: Line) -> Amount | None:
        return next(iter(self.readings(line)), None)

    def total(self, lines: Iterable[Line]) -> Amount | None:
        return added(filter(None, map(self.first, lines)))

    def sizes(self, concept: re.Pattern[str], without: frozenset[str] = frozenset()) -> list[float]:
        """The different sizes of the amounts under any concept that matches, leaving out its breakdowns."""
        tags = [tag for tag in self._numbers if concept.search(tag.concept) and not tag.members & without]
        whole = {tag.concept for tag in tags if not tag.members}
        tags = [tag for tag in tags if not tag.members or tag.concept not in whole]
        tags.sort(key=lambda tag: len(tag.members))
        sizes = (abs(amount.value) for tag in tags for amount in self._tagged(tag))
        return list(dict.fromkeys(filter(None, sizes)))

    def is_garbled(self, line: Line) -> bool:
        numbers = self.numbers(line)
        return bool(numbers) and all(number.value is None for number in numbers)

    def _tagged(self, tag: Tag) -> list[Amount]:
        origin = f"Tagged {Tag(tag.concept, tag.members | self._marker)}"
        numbers = [number for number in self.numbers((tag,)) if number.currency]
        finest = min((number.scale for number in numbers), default=0)
        # A report may repeat "5,936,600" as "5.9m".
        return [Amount(n.value, origin) for n in numbers if n.value is not None and n.scale == finest]

    def _across_funds(self, tag: Tag) -> list[Amount]:
        columns = [self._tagged(Tag(tag.concept, tag.members | {fund})) for fund in self._funds]
        total = added(column[0] for column in columns) if all(columns) else None
        return [total] if total else []
