import pytest

from scoring.bureaus.creditsafe import creditsafe_scale
from scoring.errors import ScoringError

SCALE = creditsafe_scale()


@pytest.mark.parametrize("score", range(1, 101))
def test_every_row_goes_from_probability_to_score_to_band_and_back(score):
    low, high = SCALE.probabilities(score)
    assert [SCALE.score(each) for each in (low + 1e-9, (low + high) / 2, high)] == [score] * 3
    assert SCALE.score(low) == min(score + 1, 100)
    band = SCALE.band(score)
    assert band.name == ("A" if score > 70 else "B" if score > 50 else "C" if score > 29 else "D")
    assert SCALE.probabilities(band.scores[1])[0] <= low < high <= SCALE.probabilities(band.scores[0])[1]


def test_every_row_keeps_to_the_published_rule_that_odds_double_in_ten_points():
    anchor = 0.17782 / (1 - 0.17782)
    for score in range(2, 101):
        odds = anchor / 2 ** ((score - 2) / 10)
        assert SCALE.probabilities(score)[1] == pytest.approx(odds / (1 + odds), abs=0.000_01)


def test_the_ends_of_the_scale():
    assert (SCALE.score(0), SCALE.score(1)) == (100, 1)
    for convert, value in ((SCALE.score, 1.01), (SCALE.probabilities, 0), (SCALE.band, 101)):
        with pytest.raises(ScoringError):
            convert(value)
