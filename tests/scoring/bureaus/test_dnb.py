import pytest

from scoring.bureaus.dnb import dnb_scale

SCALE = dnb_scale()
TABLE_1 = [
    ("1", (86, 100), (1505, 1999), 0.06),
    ("2", (51, 85), (1424, 1504), 0.24),
    ("3", (11, 50), (1311, 1423), 0.93),
    ("4", (1, 10), (1001, 1310), 4.52),
]


@pytest.mark.parametrize(("name", "scores", "raws", "failure_rate"), TABLE_1)
def test_table_1_goes_from_raw_score_to_score_to_indicator_and_back(name, scores, raws, failure_rate):
    assert [SCALE.score(raw) for raw in raws] == [(score, False) for score in scores]
    assert (SCALE.raw_scores(scores[0])[0], SCALE.raw_scores(scores[1])[1]) == raws
    for raw in range(raws[0], raws[1] + 1):
        score = SCALE.score(raw).score
        indicator, (low, high) = SCALE.indicator(score), SCALE.raw_scores(score)
        assert (indicator.name, indicator.raw, indicator.failure_rate) == (name, raws, failure_rate)
        assert low <= raw <= high


def test_scores_rise_with_raw_scores_and_leave_none_out():
    scores = [SCALE.score(raw).score for raw in range(1001, 2000)]
    assert scores == sorted(scores)
    assert set(scores) == set(range(1, 101))


def test_only_a_value_between_published_points_is_approximate():
    assert SCALE.score(1384) == (30, False)
    assert SCALE.score(1392) == (34, True)


@pytest.mark.parametrize(
    ("raw", "score", "indicator", "cause"),
    [
        (1001, 1, "4", "winding-up petition"),
        (1280, 8, "4", "Gazette"),
        (1310, 10, "4", "parent"),
        (1423, 50, "3", "auditor"),
        (1463, 69, "2", "new business"),
        (1999, 100, "1", "government"),
    ],
)
def test_overrides_agree_with_the_scale(raw, score, indicator, cause):
    assert SCALE.score(raw) == (score, False)
    assert SCALE.indicator(score).name == indicator
    assert cause in SCALE.override_at(raw).applies_to
    assert SCALE.override_at(score) == SCALE.override_at(raw)


def test_a_score_in_two_slices_has_both_failure_rates():
    assert SCALE.failure_rates(38) == [0.69, 0.85]
    assert SCALE.failure_rates(1401) == [0.69]


def test_the_odds_double_every_40_points():
    assert [SCALE.odds_multiple(1240, raw) for raw in (1160, 1200, 1280)] == [4, 2, 0.5]
