"""What a data check reports."""

from dataclasses import dataclass

from scoring.working import Score


@dataclass(frozen=True, slots=True)
class Outcome:
    """The engine's score, on an assumption that is spelt out."""

    assumption: str
    score: Score


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding:
    kind: str
    title: str
    detail: str
    #: What putting it right is worth, and how far that can be known.
    worth: str
    outcomes: tuple[Outcome, ...] = ()
    action: str
    source: str
