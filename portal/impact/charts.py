"""Shades for the tables that serve as charts. Every cell also carries its number."""

from dataclasses import dataclass
from math import ceil, sqrt
from typing import NamedTuple

from portal.impact.wording import SIZE_NAMES
from scoring.impact.bills import Bills
from scoring.impact.migration import Migration

_SHADES = 4


class Cell(NamedTuple):
    value: int
    style: str


@dataclass(frozen=True, slots=True)
class Matrix:
    columns: list[str]
    #: Each with its name and its total.
    rows: list[tuple[str, list[Cell], int]]
    totals: list[int]


class Bar(NamedTuple):
    name: str
    schemes: int
    amount: int
    style: str
    #: As a percentage of the longest.
    length: float


def band_matrix(migration: Migration) -> Matrix:
    return _matrix(migration.bands, has_no_score=True)


def rank_matrix(migration: Migration) -> Matrix:
    return _matrix(migration.tenths, has_no_score=False)


def squares(migration: Migration) -> list[list[Cell]]:
    return [[Cell(x, f"{_way(x)} shade-{min(abs(x), _SHADES)}") for x in row] for row in migration.squares]


def distribution(bills: Bills) -> list[Bar]:
    """From the largest falls to the largest rises."""
    falls = zip(SIZE_NAMES, bills.winners.counts, bills.winners.amounts, strict=True)
    rises = zip(SIZE_NAMES, bills.losers.counts, bills.losers.amounts, strict=True)
    rows = [
        *reversed([(f"Falls by {name.lower()}", count, -amount) for name, count, amount in falls]),
        ("No change", bills.unchanged, 0),
        *((f"Rises by {name.lower()}", count, amount) for name, count, amount in rises),
    ]
    most = max(count for _, count, _ in rows) or 1
    return [
        Bar(name, count, amount, _way(amount), round(100 * count / most, 1)) for name, count, amount in rows
    ]


def _way(move: int) -> str:
    return "better" if move < 0 else "worse" if move > 0 else "level"


def _matrix(counts: list[list[int]], *, has_no_score: bool) -> Matrix:
    def names(size: int) -> list[str]:
        return [*map(str, range(1, size)), "No score" if has_no_score else str(size)]

    rows, columns, most = names(len(counts)), names(len(counts[0])), max(map(max, counts)) or 1

    def cell(row: int, column: int) -> Cell:
        count = counts[row][column]
        way = "unscored" if "No score" in (rows[row], columns[column]) else _way(column - row)
        return Cell(count, f"{way} shade-{ceil(_SHADES * sqrt(count / most))}")

    return Matrix(
        columns,
        [(name, [cell(n, x) for x in range(len(columns))], sum(counts[n])) for n, name in enumerate(rows)],
        [sum(column) for column in zip(*counts, strict=True)],
    )
