"""A score, with everything that went into it.

These are stored as JSON and read back by later releases, so a new field needs a default. They hold no
scoring date, so the same facts give the same working from one month to the next. They name only the entity
and its owners, whom anyone who may see the entity may know of.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from pydantic import TypeAdapter

from scoring.facts import Accounts
from scoring.rules.variables import VARIABLES, Unit

#: Goes up with each release that scores the same facts differently.
METHOD = 3
#: The kind of caution that questions the scorecard itself, and not only the band within it.
WRONG_SCORECARD = "scorecard"

ParentBasis = Literal[
    "insolvent", "status", "own_accounts", "uk_parent_accounts", "summed_accounts", "unknown"
]


@dataclass(frozen=True, slots=True)
class Step:
    """One decision, in plain words, with the paragraph behind it."""

    topic: Literal["scorecard", "accounts", "adjustment", "parent", "result"]
    text: str
    source: str
    #: The reading that this rests on, where no published source settles it.
    unconfirmed: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Contribution:
    """What one variable adds to the total. A positive contribution raises the risk."""

    variable: str
    #: In the variable's own unit: money is in pounds.
    raw: float | None
    transformed: float
    coefficient: float
    contribution: float
    #: The rules treat the variable as unknown, so `transformed` is their replacement value.
    replaced: bool
    band: str | None
    #: The unit of `band`, and of what is transformed.
    unit: Unit
    transform: str | None
    source: str
    unconfirmed: str | None

    @property
    def label(self) -> str:
        return VARIABLES[self.variable].label


@dataclass(frozen=True, slots=True, kw_only=True)
class CountingSet:
    """A set of accounts that counts on a date, and how it is read."""

    stated: Accounts
    #: The first filing date of any set for its period (Appendix 5.5).
    counts_from: date
    weeks: int
    exchange_rate: float
    certified_employees: float | None = None
    #: As the model's `derives_capital_employed`.
    derives_capital: bool = False


@dataclass(frozen=True, slots=True)
class Sale:
    """A dated change in the owner of the entity, or of one of its owners."""

    on: date
    reference: str
    name: str
    #: None where it became independent.
    buyer: str | None
    buyer_name: str | None


@dataclass(frozen=True, slots=True)
class Caution:
    """Something that could put a score in the wrong band."""

    kind: str
    cause: str
    action: str
    #: Other members of the group that it is about. Not everyone who sees the score may know who they are.
    about: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        return f"{self.cause} {self.action}"

    def naming(self, names: Mapping[str, str]) -> str:
        """Its text, with those of the companies that it is about which are among `names`."""
        named = ", ".join(names[each] for each in self.about if each in names)
        return f"{self.cause.removesuffix('.')} ({named}). {self.action}" if named else self.text


@dataclass(frozen=True, slots=True, kw_only=True)
class ParentStrength:
    reference: str
    basis: ParentBasis
    #: Whose accounts stood for the parent's.
    accounts_of: tuple[str, ...] = ()
    score: Score | None = None
    #: On the 1-100 scale of Appendix Table 2, where 100 is the strongest.
    rank: int | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Score:
    reference: str
    model: str
    scorecard: int | None = None
    #: Of insolvency within a year, from 0 to 1.
    probability: float | None = None
    #: Why there is no probability.
    reason: str | None = None
    insolvent_on: date | None = None
    ultimate_parent: str | None = None
    #: The rating or credit model grade that gave the score.
    grade: str | None = None
    steps: tuple[Step, ...] = ()
    latest: CountingSet | None = None
    earlier: CountingSet | None = None
    #: What the variables were worked out from: in pounds and annualised. A figure that is absent is unknown.
    figures: dict[str, float] = field(default_factory=dict)
    intercept: float | None = None
    contributions: tuple[Contribution, ...] = ()
    total: float | None = None
    multiplier: float = 1
    parent: ParentStrength | None = None
    ultimate_parent_name: str | None = None
    #: The changes of owner that brought it to where it stands in its group, oldest first.
    sales: tuple[Sale, ...] = ()
    #: The most serious first. Sound accounts have none.
    cautions: tuple[Caution, ...] = ()
    method: int = 1

    @property
    def accounts(self) -> Accounts | None:
        return self.latest.stated if self.latest else None

    @property
    def is_in_doubt(self) -> bool:
        """It may be on the wrong scorecard, so people are shown only a provisional band."""
        return any(each.kind == WRONG_SCORECARD for each in self.cautions)

    @property
    def unconfirmed(self) -> list[str]:
        """The unconfirmed readings that this score rests on, its parent's included."""
        parts: list[Step | Contribution] = [*self.steps, *self.contributions]
        own = [part.unconfirmed for part in parts if part.unconfirmed]
        inherited = self.parent.score.unconfirmed if self.parent and self.parent.score else []
        return list(dict.fromkeys([*own, *inherited]))

    def as_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = _ADAPTER.dump_python(self, mode="json")
        return data

    def as_json(self) -> bytes:
        return _ADAPTER.dump_json(self)

    @staticmethod
    def from_json(text: str | bytes) -> Score:
        return _ADAPTER.validate_json(text)


_ADAPTER = TypeAdapter(Score)
