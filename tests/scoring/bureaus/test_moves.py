from datetime import date

import pytest

from scoring.bureaus.moves import Move
from scoring.facts import OutsideScore, Provider


def move(provider, *values):
    return Move(
        *(
            OutsideScore(provider=Provider(provider), scored_on=date(2025, month, 1), value=value)
            for month, value in enumerate(values, 1)
        )
    )


@pytest.mark.parametrize(
    ("provider", "before", "after", "headline"),
    [
        ("ppf", 0.001, 0.04, "official PPF score weaker, at 4.000% (band 10)"),
        ("creditsafe", 40, 71, "Creditsafe score stronger, at 71 out of 100 (band A)"),
        ("dnb_failure", 90, 1392, "D&B Failure Score weaker, at about 34 out of 100 (risk indicator 3)"),
        ("dnb_failure", 90, 1000, "D&B Failure Score now not scored"),
    ],
)
def test_a_move_is_told_in_its_providers_own_terms(provider, before, after, headline):
    assert move(provider, before, after).headline == headline


def test_the_same_score_in_its_other_form_is_no_change():
    assert not move("dnb_failure", 30, 1384).is_change


def test_the_odds_are_given_only_between_raw_scores_that_no_rule_may_have_set():
    assert "2.00 times what they were" in move("dnb_failure", 1440, 1400).odds
    assert "50% of what they were" in move("dnb_failure", 1400, 1440).odds
    assert move("dnb_failure", 1440, 1001).odds == move("dnb_failure", 60, 1400).odds == ""
