"""A scheme's levy on both sides, and who wins and who loses. Money is in pence, so that totals are exact."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from scoring.levy import Scheme

#: In pounds, where each size of change begins. The 2014 consultation (6.3.21) divides at 50,000 and 100,000.
SIZES = (0, 1_000, 10_000, 50_000, 100_000)


def pence(pounds: float) -> int:
    return round(pounds * 100)


def main_scorecard(scheme: Scheme, scorecards: Mapping[str, int | None]) -> int | None:
    """The one that covers most of its members, or failing that most employers. A tie takes the lowest."""
    members: Counter[int | None] = Counter()
    for reference, count in scheme.employers.items():
        members[scorecards.get(reference)] += count or 0
    employers = Counter(scorecards.get(each) for each in scheme.employers)
    return min(members, key=lambda x: (-members[x], -employers[x], x is None, x), default=None)


@dataclass(slots=True)
class Direction:
    """The schemes whose levy moves one way, and by how much in all, for each of `SIZES`."""

    counts: list[int] = field(default_factory=lambda: [0] * len(SIZES))
    amounts: list[int] = field(default_factory=lambda: [0] * len(SIZES))

    @property
    def count(self) -> int:
        return sum(self.counts)

    @property
    def amount(self) -> int:
        return sum(self.amounts)

    def add(self, amount: int) -> None:
        size = bisect_right(SIZES, amount / 100) - 1
        self.counts[size] += 1
        self.amounts[size] += amount


@dataclass(slots=True)
class Bills:
    before: int = 0
    after: int = 0
    winners: Direction = field(default_factory=Direction)
    losers: Direction = field(default_factory=Direction)
    unchanged: int = 0
    #: Unknown on one side or both, and so in no total.
    left_out: int = 0

    @property
    def compared(self) -> int:
        return self.winners.count + self.losers.count + self.unchanged

    @property
    def change(self) -> int:
        return self.after - self.before

    def add(self, before: int | None, after: int | None) -> None:
        if before is None or after is None:
            self.left_out += 1
            return
        self.before += before
        self.after += after
        if before == after:
            self.unchanged += 1
        else:
            (self.winners if after < before else self.losers).add(abs(after - before))
