"""One entity's amounts for one period, looked up by line, and what is concluded from them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import accumulate, takewhile

from schemes.intake.filings.concepts import FUNDS_OF_A_CHARITY, SUBTOTALS, Line, Tag
from schemes.intake.filings.document import Number
from scoring.facts import FIGURES

#: Lines that are each rounded can miss their total by this many of the last digit printed.
ROUNDING = 2
#: Bounds the search for a reading that adds up, however often a line is tagged.
MOST_READINGS = 4
#: The most lines that a section of a balance sheet is taken to have.
MOST_PARTS = 16
#: Members that say how a line is measured. A note may use them for only some of it.
MEASURED = re.compile(r"AmortisedCost|^(?:Net)?CarryingAmount|^Unsecured")


@dataclass(frozen=True, slots=True)
class Amount:
    value: float
    origin: str
    #: Worked back from a subtotal, so that the subtotal is no check on it.
    is_remainder: bool = False
    #: Found only with a member that may narrow it.
    may_be_part: bool = False

    @staticmethod
    def of(part: Number) -> "Amount":
        return Amount(abs(part.value or 0), f"Tagged {part.concept}")

    def negated(self) -> "Amount":
        return Amount(-self.value or 0.0, f"{self.origin}, with the sign that makes the totals agree")

    def positive(self) -> "Amount":
        return self if self.value >= 0 else Amount(-self.value, f"{self.origin}, without its minus sign")


NIL = Amount(0.0, "Nil: the balance sheet adds up without it")


BALANCE_SHEET = "balance sheet"


@dataclass(slots=True)
class Findings:
    figures: dict[str, Amount] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)
    #: The figures that have a doubt of their own.
    questioned: set[str] = field(default_factory=set)
    #: The doubts that only say that a figure, or the balance sheet, has no usable tags.
    _lacking: dict[str, str] = field(default_factory=dict)

    def keep(self, figure: str, amount: Amount | None) -> None:
        if amount is not None:
            self.figures[figure] = amount

    def question(self, figure: str, doubt: str) -> None:
        self.questioned.add(figure)
        self.doubts.append(doubt)

    def lack(self, figure: str, doubt: str) -> None:
        self._lacking[doubt] = figure
        self.question(figure, doubt)

    def supply(self, figure: str) -> None:
        """Withdraws the doubts that were only for want of this."""
        self.doubts = [doubt for doubt in self.doubts if self._lacking.get(doubt) != figure]

    def lacks(self, figure: str) -> bool:
        return figure in self._lacking.values()

    def is_disputed(self, figure: str) -> bool:
        return figure in self.questioned and not self.lacks(figure)

    def legible(self, figure: str, ledger: "Ledger", line: Line) -> list[Amount]:
        if ledger.is_garbled(line):
            self.lack(figure, f"{FIGURES[figure]} is tagged, but not with a number that can be read.")
            return []
        numbers = ledger.numbers(line)
        if numbers and all(number.is_hidden and not number.value for number in numbers):
            return []  # A zero that is not printed is a blank in the software's template.
        return ledger.preferred(line)

    def only(self, figure: str, ledger: "Ledger", readings: list[Amount]) -> Amount | None:
        if all(ledger.agree(reading.value, readings[0].value) for reading in readings):
            return readings[0] if readings else None
        values = " and ".join(f"{reading.value:,.0f}" for reading in readings)
        self.question(figure, f"{FIGURES[figure]} is tagged with different amounts: {values}.")
        return None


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
        self._measured: defaultdict[Tag, list[Number]] = defaultdict(list)
        self._printed: list[tuple[Tag, Number]] = []
        for number in numbers:
            tag = Tag(number.concept, number.context.members - marker)
            self._numbers[tag].append(number)
            if measures := frozenset(filter(MEASURED.search, tag.members)):
                self._measured[Tag(tag.concept, tag.members - measures)].append(number)
            if number.currency and number.value is not None and not number.is_hidden:
                self._printed.append((tag, number))
            if number.currency and number.value:
                steps[number.scale, number.scale > 0 and number.value % 10**number.scale != 0] += 1
        self.marker = marker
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

    def tags(self, concept: re.Pattern[str]) -> Line:
        """The concepts in use that match, leaving out their breakdowns."""
        return tuple(tag for tag in self._numbers if not tag.members and concept.search(tag.concept))

    def matching(self, concept: re.Pattern[str]) -> list[Amount]:
        """One amount for each concept that matches, leaving out its breakdowns."""
        return [amount for tag in self.tags(concept) for amount in self._tagged(tag)[:1]]

    def dated(self, concept: re.Pattern[str], members: frozenset[str]) -> list[Amount]:
        """One amount for each concept that matches, where it has some of these members and no others."""
        tags = [tag for tag in self._numbers if tag.members and tag.members <= members]
        return [amount for tag in tags if concept.search(tag.concept) for amount in self._tagged(tag)[:1]]

    def labelled(self, label: re.Pattern[str], members: frozenset[str] = frozenset()) -> list[Amount]:
        """The different amounts printed beside these words under any tag, with at most these members."""
        found = {
            number.value or 0.0: f'Tagged {tag}, and printed as "{number.label}"'
            for tag, number in reversed(self._printed)
            if tag.members <= members and label.search(number.label)
        }
        return [Amount(value, origin) for value, origin in reversed(found.items())]

    def mentions(self, line: Line) -> bool:
        """Whether any of the line's concepts has a value, whatever its members."""
        names = {tag.concept for tag in line}
        return any(n.value for tag, found in self._numbers.items() if tag.concept in names for n in found)

    def below(self, line: Line) -> list[Number]:
        """The line where it is first printed, and the amounts that follow it."""
        index = next((index for index, (tag, _) in enumerate(self._printed) if tag in line), None)
        return [] if index is None else [number for _, number in self._printed[index : index + MOST_PARTS]]

    def by_member(self, line: Line, member: re.Pattern[str]) -> list[Number]:
        """The facts of the line's first concept to be broken down by members that match."""
        for wanted in line:
            tags = [tag for tag in self._numbers if tag.concept == wanted.concept and len(tag.members) == 1]
            if found := [self._numbers[tag][0] for tag in tags if member.search(min(tag.members))]:
                return found
        return []

    def parts(self, total: Line) -> list[Number]:
        """The amounts printed just above a total that add up to it, whatever their tags."""
        for index, (tag, number) in enumerate(self._printed):
            if tag in total and number.value:
                above = [part for _, part in self._printed[max(index - MOST_PARTS, 0) : index]]
                if found := self._leading(above[::-1], abs(number.value)):
                    return found[::-1]
        return []

    def section(self, line: Line, total: float) -> list[Number]:
        """The amounts printed together with a line that add up to a total which has no tag."""
        for index in (index for index, (tag, _) in enumerate(self._printed) if tag in line):
            for first in range(index, max(index - MOST_PARTS, -1), -1):
                found = self._leading([part for _, part in self._printed[first : first + MOST_PARTS]], total)
                if len(found) > index - first:
                    return found
        return []

    def _leading(self, numbers: list[Number], total: float) -> list[Number]:
        lines = takewhile(lambda number: number.concept not in SUBTOTALS, numbers)
        sums = list(accumulate(abs(number.value or 0) for number in lines))
        count = min(range(len(sums)), key=lambda index: abs(sums[index] - total), default=None)
        return numbers[: count + 1] if count is not None and self.agree(sums[count], total) else []

    def is_garbled(self, line: Line) -> bool:
        numbers = self.numbers(line)
        return bool(numbers) and all(number.value is None for number in numbers)

    def _tagged(self, tag: Tag) -> list[Amount]:
        if tag not in self._numbers and tag not in self._measured:
            return []
        own = self.numbers((tag,))
        numbers = [number for number in own or self._measured.get(tag, []) if number.currency]
        origin = f"Tagged {Tag(tag.concept, numbers[0].context.members)}" if numbers else ""
        finest = min((number.scale for number in numbers), default=0)
        # A report may repeat "5,936,600" as "5.9m".
        values = (n.value for n in numbers if n.value is not None and n.scale == finest)
        return [Amount(value, origin, may_be_part=not own) for value in values]

    def _across_funds(self, tag: Tag) -> list[Amount]:
        columns = [self._tagged(Tag(tag.concept, tag.members | {fund})) for fund in self._funds]
        total = added(column[0] for column in columns) if all(columns) else None
        return [total] if total else []
