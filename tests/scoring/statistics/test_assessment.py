import math
from datetime import date

import pytest
from scipy.stats import binom

from scoring import load_levy_year
from scoring.statistics.assessment import Assessment
from scoring.statistics.calibration import binomial_tail
from scoring.statistics.outcomes import Outcome, Reading, failed_within_a_year, is_complete
from scoring.statistics.stability import stability
from scoring.statistics.verdicts import on_stability, verdicts


def assess(*rows, **options):
    return Assessment([Outcome(*row) for row in rows], load_levy_year(), **options)


def labels(assessment):
    return [each.label for each in verdicts(assessment)]


def test_ties_stay_in_one_decile_whatever_their_order():
    rows = [(0.3, 1)] * 5 + [(0.2, 1)] * 5 + [(0.2, 0)] * 65 + [(0.1, 0)] * 25
    for ordered in (rows, rows[::-1]):
        found = [(each.number, each.part.count, each.lift) for each in assess(*ordered).deciles]
        assert found == [(1, 5, 10), (5, 70, pytest.approx(5 / 7)), (9, 25, 0)]


def test_distinct_scores_make_ten_equal_deciles():
    assert [each.part.count for each in assess(*((n / 1000, 0) for n in range(200))).deciles] == [20] * 10


def test_a_row_with_a_count_is_the_same_as_that_many_rows():
    counted = assess((0.25, 3, 10), (0.125, 2, 30), (0.5, 0, 0))
    listed = assess(*[(0.25, 1)] * 3, *[(0.25, 0)] * 7, *[(0.125, 1)] * 2, *[(0.125, 0)] * 28)
    assert counted.as_dict() == listed.as_dict()


def test_the_cumulative_table_accepts_the_safest_first():
    first, second, last = assess((0.001, 1, 500), (0.01, 4, 400), (0.2, 15, 100)).cut_offs
    assert (first.highest, first.share_accepted, first.good_bad_ratio) == (0.001, 0.5, 499)
    assert (second.failure_rate, second.failures_eliminated) == (5 / 900, 0.75)
    assert (last.share_accepted, last.failures_eliminated) == (1, 0)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([(0.001, 9, 9000), (0.1, 100, 1000)], ["Ranks well", "In line with what happened"]),
        ([(0.001, 18, 9000), (0.1, 200, 1000)], ["Ranks well", "Understates the risk"]),
        ([(0.01, 50, 5000), (0.04, 100, 5000)], ["Ranks weakly", "Overstates the risk"]),
        ([(0.001, 50, 5000), (0.02, 55, 5000)], ["Not clearly better than chance", "Out in some bands"]),
        ([(0.001, 100, 5000), (0.02, 5, 5000)], ["Ranks backwards", "Out in some bands"]),
        ([(0.001, 7, 8000), (0.01, 18, 2000)], ["Better than chance", "In line with what happened"]),
        ([(0.001, 0, 9000), (0.1, 19, 1000)], ["Too few insolvencies"]),
        ([(0.5, 5, 5)], ["Too few survivors"]),
        ([], ["Too few insolvencies"]),
    ],
)
def test_the_verdicts_follow_the_evidence(rows, expected):
    assert labels(assess(*rows)) == expected


def test_an_incomplete_cohort_draws_no_conclusion_however_many_have_failed():
    assessment = assess((0.001, 9, 9000, 2), (0.1, 100, 1000, 2), is_complete=False)
    assert labels(assessment) == labels(assessment.scorecards[2]) == ["Incomplete"]
    assert {band["calibration"] for band in assessment.as_dict()["bands"]} == {None}


@pytest.mark.parametrize(
    ("events", "trials", "chance"),
    [(0, 50, 0.02), (3, 40, 0.001), (90, 10**6, 1e-4), (7, 7, 0.9), (1, 9, 0), (0, 9, 0), (8, 9, 1)],
)
def test_the_binomial_tail_agrees_with_scipy(events, trials, chance):
    below = events < trials * chance
    expected = binom.cdf(events, trials, chance) if below else binom.sf(events - 1, trials, chance)
    assert binomial_tail(events, trials, chance) == pytest.approx(expected)


def test_weight_of_evidence_is_the_log_of_the_ratio_of_shares():
    rows = [(Reading(1, "<2"), 30, 130), (Reading(1.5, "<2"), 0, 100), (Reading(7, ">2"), 10, 710)]
    rows.append((Reading(None), 10, 110))
    (found,) = assess(*((0.1, bad, n, 3, {"pre_tax_margin": r}) for r, bad, n in rows)).variables
    assert found.fill_rate == 940 / 1050
    assert [(each.band, each.weight) for each in found.bands] == [
        ("1.0% to 1.5%", pytest.approx(math.log(0.2 / 0.6))),
        ("7.0%", pytest.approx(math.log(0.7 / 0.2))),
        ("Unknown", pytest.approx(math.log(0.1 / 0.2))),
    ]
    assert found.information_value == pytest.approx(
        0.4 * math.log(3) + 0.5 * math.log(3.5) + 0.1 * math.log(2)
    )


def test_a_small_band_with_no_failures_does_not_look_risky():
    rows = [(0.1, 0, 3, 2, {"cash": Reading(None)}), (0.1, 20, 2000, 2, {"cash": Reading(5)})]
    assert 0 < assess(*rows).variables[0].bands[-1].weight < 0.1


def test_the_stability_index_compares_shares_of_each_band():
    def shift(safe, risky):
        after = [Outcome(0.0001, 0, safe), Outcome(0.2, 0, risky)]
        return stability([Outcome(0.0001, 0, 500), Outcome(0.2, 0, 500)], after, load_levy_year())

    assert shift(160, 40).index == pytest.approx(0.3 * math.log(1.6) - 0.3 * math.log(0.4))
    assert math.isfinite(shift(200, 0).index)
    assert shift(0, 0).index is None
    found = [on_stability(shift(*counts)).label for counts in ((100, 100), (140, 60), (160, 40), (80, 19))]
    assert found == ["Stable", "Some shift", "Large shift", "Too few scores"]


def test_the_twelve_months_run_from_one_month_end_to_the_same_one_next_year():
    on = date(2023, 2, 28)
    days = [on, date(2023, 3, 1), date(2024, 2, 29), date(2024, 3, 1), None]
    assert [failed_within_a_year(on, day) for day in days] == [False, True, True, False, False]
    assert not is_complete(on, date(2024, 2, 29))
    assert is_complete(on, date(2024, 3, 1))
