"""What reading gives and storing takes: checked rows that remember where they came from."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any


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


@dataclass(frozen=True, slots=True)
class Row:
    """Typed values under their column names. A column that the input lacked has no key."""

    place: Place
    values: Mapping[str, Any]
    #: Values that apply only where nobody has stated one, such as the name printed on a filing.
    is_fallback: bool = False


@dataclass(slots=True)
class Batch:
    """Rows under their tables' names."""

    rows: defaultdict[str, list[Row]] = field(default_factory=lambda: defaultdict(list))
    warnings: list[Problem] = field(default_factory=list)
