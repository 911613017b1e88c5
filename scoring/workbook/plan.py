"""What a what-if workbook asks for and what it works out, before anything is laid out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from scoring.rules.expressions import Constant, Expression
from scoring.workbook.book import WHOLE
from scoring.workbook.formulas import UNKNOWN

Kind = Literal["number", "count", "weeks", "charge", "rank", "probability", "choice"]
NO_CHARGE = "None"


def entered(name: str) -> str:
    """What expressions call an entry, as against the prepared figure of the same name."""
    return f"entered.{name}"


@dataclass(frozen=True, slots=True)
class Entry:
    """A cell for the reader to edit. Its name is a defined name in the workbook."""

    name: str
    label: str
    value: float | str | None
    kind: Kind = "number"
    note: str = ""
    choices: Sequence[str] = ()
    #: A line that it shows until the reader types over it.
    follows: str | None = None


@dataclass(frozen=True, slots=True)
class Line:
    """A row of the working."""

    name: str
    label: str
    expression: Expression
    number_format: str = WHOLE
    note: str = ""
    aliases: Mapping[str, str] = field(default_factory=dict)
    unknown: str = UNKNOWN


@dataclass(slots=True)
class Plan:
    """Both are in sections, under their headings. The lines include `scorecard`, `score` and `band`."""

    entries: dict[str, list[Entry]] = field(default_factory=dict)
    lines: dict[str, list[Line]] = field(default_factory=dict)
    #: The scorecards that an edit can lead to.
    scorecards: Sequence[int] = ()
    #: Holds where a figure that decides the scorecard is empty.
    undecided: Expression = field(default=Constant(0))
    advice: str = ""
