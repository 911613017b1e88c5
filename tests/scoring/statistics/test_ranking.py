import numpy as np
import pytest
from scipy.stats import ks_2samp
from sklearn.metrics import roc_auc_score

from scoring.statistics.outcomes import Outcome, Sample
from scoring.statistics.ranking import curve, gini, gini_by_area, gini_gain, kolmogorov_smirnov

#: 2014 consultation, Table 4.1: companies rated by Moody's and their defaults, from Aaa to Caa-C.
MOODYS = [(4255, 0), (14298, 6), (29684, 14), (27507, 52), (17201, 182), (21055, 794), (6172, 1006)]


def tied(seed, size=400):
    random = np.random.default_rng(seed)
    scores = random.integers(1, 3 + seed * 4, size) / (8 + seed * 6)
    return scores, random.random(size) < scores


def outcomes(scores, failed):
    return [Outcome(float(score), int(each)) for score, each in zip(scores, failed, strict=True)]


def pairs_in_order(scores, failed):
    return np.sign(scores[failed][:, None] - scores[~failed][None, :])


def delong_margin(pairs):
    variance = sum(pairs.mean(axis).var(ddof=1) / pairs.mean(axis).size for axis in (0, 1))
    return 1.959964 * variance**0.5


def test_table_4_1_gives_the_accuracy_ratio_and_the_documents_own_figure():
    sample = Sample.of(Outcome(rank / 10, failed, count) for rank, (count, failed) in enumerate(MOODYS))
    assert round(gini(sample).value, 4) == 0.7884
    assert round(gini_by_area(sample), 4) == 0.7749


@pytest.mark.parametrize("seed", range(8))
def test_gini_and_ks_agree_with_scikit_learn_and_scipy_where_scores_tie(seed):
    scores, failed = tied(seed)
    sample = Sample.of(outcomes(scores, failed))
    assert gini(sample).value == pytest.approx(2 * roc_auc_score(failed, scores) - 1)
    expected = ks_2samp(scores[failed], scores[~failed], method="asymp").statistic
    assert kolmogorov_smirnov(sample) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(3))
def test_the_interval_is_delongs_worked_out_pair_by_pair(seed):
    scores, failed = tied(seed)
    pairs = pairs_in_order(scores, failed)
    margin = delong_margin(pairs)
    interval = gini(Sample.of(outcomes(scores, failed))).interval
    assert interval == pytest.approx((pairs.mean() - margin, pairs.mean() + margin), abs=1e-7)


def test_the_gain_between_two_scorings_is_tested_in_pairs():
    scores, failed = tied(3)
    blurred = (scores + np.random.default_rng(0).random(scores.size) / 3).round(1)
    pairs = pairs_in_order(scores, failed) - pairs_in_order(blurred, failed)
    gain = gini_gain(outcomes(blurred, failed), outcomes(scores, failed))
    assert gain.value == pytest.approx(pairs.mean())
    assert gain.interval[1] - gain.value == pytest.approx(delong_margin(pairs))


def test_the_area_under_the_curve_is_the_2014_gini():
    sample = Sample.of(outcomes(*tied(2)))
    x, y = np.array(curve(sample)).T
    assert (np.diff(x) * (y[1:] + y[:-1])).sum() - 1 == pytest.approx(gini_by_area(sample))


def test_one_score_for_all_ranks_nothing():
    sample = Sample.of([Outcome(0.1, 30, 30), Outcome(0.1, 0, 70)])
    assert (gini(sample).value, kolmogorov_smirnov(sample)) == (0, 0)


@pytest.mark.parametrize("failed", [0, 1])
def test_nothing_is_defined_without_both_failures_and_survivors(failed):
    sample = Sample.of([Outcome(0.1, failed), Outcome(0.2, failed)])
    assert gini(sample) is gini_by_area(sample) is kolmogorov_smirnov(sample) is None


def test_a_single_failure_has_a_gini_but_no_interval():
    estimate = gini(Sample.of([Outcome(0.2, 1), Outcome(0.1, 0, 9)]))
    assert (estimate.value, estimate.interval) == (1, None)
