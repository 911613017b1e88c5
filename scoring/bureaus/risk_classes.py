"""The broad classes into which a bureau divides its 1-100 scale."""

from collections.abc import Iterable
from typing import TypeVar

from scoring.errors import ScoringError
from scoring.rules.rule_files import Rules


class RiskClass(Rules):
    name: str
    #: The lowest and the highest.
    scores: tuple[int, int]
    #: In per cent: of all the businesses scored, and of this class's that failed within a year.
    share: float
    failure_rate: float


C = TypeVar("C", bound=RiskClass)


def class_of(classes: Iterable[C], score: int) -> C:
    for each in classes:
        if each.scores[0] <= score <= each.scores[1]:
            return each
    raise ScoringError(f"{score} is not a score from 1 to 100.")
