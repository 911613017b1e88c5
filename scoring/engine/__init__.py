"""From facts to a score: which accounts count, which scorecard, parent strength, and cautions."""

from scoring.engine.scores import score, score_in, score_many

__all__ = ["score", "score_in", "score_many"]
