"""Creditsafe's scale: a probability of default gives a score, and a score a band."""

from bisect import bisect_left
from functools import cache

from scoring.bureaus.risk_classes import RiskClass, class_of
from scoring.errors import ScoringError
from scoring.rules.rule_files import Rules, load_rules


class CreditsafeScale(Rules):
    id: str
    #: In per cent, from a score of 100 down to 1.
    ceilings: tuple[float, ...]
    classes: tuple[RiskClass, ...]

    def score(self, probability: float) -> int:
        if not 0 <= probability <= 1:
            raise ScoringError(f"{probability:g} is not a probability from 0 to 1.")
        # Rounded, so that a probability exactly on an edge is not pushed over it by binary arithmetic.
        return max(100 - bisect_left(self.ceilings, round(probability * 100, 10)), 1)

    def probabilities(self, score: int) -> tuple[float, float]:
        """A score stands for those above the first, up to and including the second."""
        if not 1 <= score <= 100:
            raise ScoringError(f"{score} is not a score from 1 to 100.")
        edges = (0, *self.ceilings)
        return round(edges[100 - score] / 100, 10), round(edges[101 - score] / 100, 10)

    def band(self, score: int) -> RiskClass:
        return class_of(self.classes, score)


@cache
def creditsafe_scale() -> CreditsafeScale:
    return load_rules(CreditsafeScale, "bureaus", "creditsafe-2019")
