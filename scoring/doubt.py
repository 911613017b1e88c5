"""When a score is too doubtful to be given as a probability."""

from scoring.working import Score

#: The kinds of caution that question the scorecard itself, and not only the band within it.
_ON_THE_SCORECARD = ("scorecard", "too_large")


def is_in_doubt(score: Score) -> bool:
    """Only its band is then shown, as provisional."""
    return any(each.kind in _ON_THE_SCORECARD for each in score.cautions)
