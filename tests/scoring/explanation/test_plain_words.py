import math

import pytest

from scoring.explanation.plain_words import chance, effect, move, odds, percent


@pytest.mark.parametrize(
    ("probability", "words"),
    [
        (0, "under 1 in 100,000"),
        (1e-300, "under 1 in 100,000"),
        (0.000_433, "1 in 2,300"),
        (0.003_95, "1 in 250"),
        (0.031, "1 in 32"),
        (0.144, "1 in 7"),
        (0.4214, "4 in 10"),
        (0.5, "1 in 2"),
        (0.95, "over 9 in 10"),
        (0.999, "over 9 in 10"),
    ],
)
def test_odds_are_no_more_precise_than_the_method(probability, words):
    assert odds(probability) == words


def test_a_chance_reads_as_a_sentence():
    assert chance(0.004) == "about a 1 in 250 chance of insolvency within a year"
    assert chance(0.8).startswith("about an 8 in 10 chance")
    assert chance(0).startswith("under a 1 in 100,000 chance")


@pytest.mark.parametrize(
    ("probability", "text"),
    [(0, "0%"), (1e-9, "<0.0001%"), (2e-6, "0.0002%"), (0.00488, "0.488%"), (1, "100%")],
)
def test_a_small_score_is_never_shown_as_nil(probability, text):
    assert percent(probability) == text


def test_only_special_category_is_said_to_have_no_risk():
    assert (percent(0, 11), percent(0, 7)) == ("0%", "<0.0001%")
    assert " 0%" not in move(0.01, 0) + move(0, 0.01) + move(None, 0)


def test_a_score_short_of_certainty_is_not_rounded_up_to_it():
    assert percent(0.999_999) == ">99.99%"


@pytest.mark.parametrize(
    ("points", "words"),
    [
        (0, "No difference"),
        (math.log(1.3), "30% more risk"),
        (math.log(0.5), "50% less risk"),
        (math.log(3), "3.0 times the risk"),
        (1e9, "Over 100 times the risk"),
        (-1e9, "Over 99% less risk"),
    ],
)
def test_points_are_told_as_their_effect_on_the_risk(points, words):
    assert effect(points) == words
