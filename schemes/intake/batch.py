"""What reading gives and storing takes: checked rows that remember where they came from."""

import pickle
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import chain
from typing import Any, Self


@dataclass(frozen=True, slots=True)
class Place:
    """Where in the user's files something stands. Rows count from 1, as in a spreadsheet."""

    file: str
    sheet: str = ""
    row: int | None = None
    column: str = ""

    def __str__(self) -> str:
        parts = (
            self.file,
            self.sheet and f"sheet {self.sheet}",
            self.row and f"row {self.row}",
            self.column and f"column {self.column}",
        )
        return ", ".join(part for part in parts if part)

    def without_folders(self) -> "Place":
        return Place(self.file.rpartition("/")[2], self.sheet, self.row, self.column)


@dataclass(frozen=True, slots=True)
class Problem:
    place: Place
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place.file else self.message


class IntakeError(Exception):
    """Input that was refused, with everything that is wrong with it."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__("\n".join(map(str, self.problems)))


def refusal(where: Place | str, message: str) -> IntakeError:
    """An error with one problem, at a place or in a named file."""
    return IntakeError([Problem(Place(where) if isinstance(where, str) else where, message)])


class Tally:
    """Makes one warning of all that say the same thing, placed at the first of them."""

    def __init__(self) -> None:
        self._first: dict[str, Place] = {}
        self._counts: Counter[str] = Counter()

    def add(self, place: Place, message: str) -> None:
        self._first.setdefault(message, place)
        self._counts[message] += 1

    def add_to(self, warnings: list[Problem]) -> None:
        """A batch can be stored twice, as a preview and then for good, and should warn once."""
        warnings += [each for each in self.warnings() if each not in warnings]

    def warnings(self) -> list[Problem]:
        return [
            Problem(
                self._first[message], f"{message} ({count - 1:,} more like it.)" if count > 1 else message
            )
            for message, count in self._counts.items()
        ]


@dataclass(frozen=True, slots=True)
class Row:
    """Typed values under their column names. A column that the input lacked has no key."""

    place: Place
    values: Mapping[str, Any]
    #: Values that apply only where nobody has stated one, such as the name printed on a filing.
    is_fallback: bool = False
    #: For such a value, the date of the accounts that gave it.
    as_of: date | None = None


class Rows:
    """One table's rows, in order. Long runs are kept compressed, in under a tenth of the memory.

    So a row that is read back may be a copy, and each pass over a long table has a cost.
    """

    BLOCK = 2000

    def __init__(self, rows: Iterable[Row] = ()) -> None:
        self._blocks: list[bytes] = []
        self._packed = 0
        self._loose: list[Row] = []
        self.extend(rows)

    def append(self, row: Row) -> None:
        self._loose.append(row)
        if len(self._loose) >= self.BLOCK:
            self._pack()

    def extend(self, rows: Iterable[Row]) -> None:
        if isinstance(rows, Rows) and rows._blocks:
            self._pack()
            self._blocks += rows._blocks
            self._packed += rows._packed
            rows = rows._loose
        for row in rows:
            self.append(row)

    def __iadd__(self, rows: Iterable[Row]) -> Self:
        self.extend(rows)
        return self

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, Rows) else NotImplemented

    __hash__ = None  # type: ignore[assignment]

    def __len__(self) -> int:
        return self._packed + len(self._loose)

    def __iter__(self) -> Iterator[Row]:
        for place, values, is_fallback, as_of in self._unpacked():
            yield Row(Place(*place), values, is_fallback, as_of)
        yield from self._loose

    def values(self) -> Iterator[Mapping[str, Any]]:
        """Each row's, for half the cost of the rows."""
        yield from (each[1] for each in self._unpacked())
        yield from (row.values for row in self._loose)

    def _pack(self) -> None:
        # As plain tuples, because pickling a dataclass is several times slower.
        plain = [
            ((at.file, at.sheet, at.row, at.column), row.values, row.is_fallback, row.as_of)
            for row in self._loose
            for at in [row.place]
        ]
        self._blocks.append(zlib.compress(pickle.dumps(plain), level=1))
        self._packed += len(plain)
        self._loose = []

    def _unpacked(self) -> Iterator[tuple[Any, ...]]:
        return chain.from_iterable(pickle.loads(zlib.decompress(each)) for each in self._blocks)


@dataclass(slots=True)
class Batch:
    """Rows under their tables' names."""

    rows: defaultdict[str, Rows] = field(default_factory=lambda: defaultdict(Rows))
    warnings: list[Problem] = field(default_factory=list)
    #: Accounts that wait for a person, under the columns of the accounts table, each with its `doubts`.
    drafts: list[Row] = field(default_factory=list)
    #: PDFs that are left for a worker to read, each with any `reference` that it was sent for.
    unread: list[Row] = field(default_factory=list)
    #: Pictures of the lines that the drafts' figures came from, by their digests.
    cuttings: dict[str, bytes] = field(default_factory=dict)
    #: What the rows were read from, by `Place.file`.
    files: dict[str, bytes] = field(default_factory=dict)
