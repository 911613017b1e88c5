"""How companies move between bands, and in rank."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from scoring.statistics.slices import quantiles_of

TENTHS = 10


@dataclass(slots=True)
class Migration:
    #: By band before, then band after. The last row and the last column are for no score.
    bands: list[list[int]]
    #: By tenth of the ranking before, then after, of the companies that have a score on both sides.
    tenths: list[list[int]]

    @classmethod
    def empty(cls, bands_before: int, bands_after: int) -> "Migration":
        return cls(_zeros(bands_before + 1, bands_after + 1), _zeros(TENTHS, TENTHS))

    def add(self, before: int | None, after: int | None, tenths: tuple[int, int] | None) -> None:
        self.bands[before - 1 if before else -1][after - 1 if after else -1] += 1
        if tenths:
            self.tenths[tenths[0] - 1][tenths[1] - 1] += 1

    @property
    def moves(self) -> Counter[int]:
        """How many companies move by each number of bands. A negative move is to a stronger band."""
        moves: Counter[int] = Counter()
        for before, row in enumerate(self.bands[:-1]):
            moves.update({after - before: count for after, count in enumerate(row[:-1])})
        return +moves

    @property
    def total(self) -> int:
        return sum(map(sum, self.bands))

    @property
    def scored(self) -> int:
        return self.moves.total()

    @property
    def stronger(self) -> int:
        return sum(count for move, count in self.moves.items() if move < 0)

    @property
    def same(self) -> int:
        return self.moves[0]

    @property
    def weaker(self) -> int:
        return sum(count for move, count in self.moves.items() if move > 0)

    @property
    def unscored(self) -> int:
        return self.total - self.scored

    @property
    def squares(self) -> list[list[int]]:
        """D&B's chart A5.2: the move at the middle of each percentile, filled in column by column."""
        moves, percentiles, passed = self.moves, list[int](), 0
        total = moves.total()
        for move in sorted(moves):
            passed += moves[move]
            percentiles += [move] * ((200 * passed + total) // (2 * total) - len(percentiles))
        return [percentiles[row::10] for row in range(10)] if total else []


def tenths_of(counts: Mapping[float, int], *, highest_first: bool = False) -> dict[float, int]:
    """Each score's tenth of the ranking, from 1. Equal scores all take that of their middle rank."""
    scores = sorted(counts, reverse=highest_first)
    return dict(zip(scores, quantiles_of([counts[each] for each in scores], TENTHS), strict=True))


def _zeros(rows: int, columns: int) -> list[list[int]]:
    return [[0] * columns for _ in range(rows)]
