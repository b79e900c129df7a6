"""The rule that decides whether one cell costs less than another."""

import numpy as np
import pytest
from scipy import stats

from kaczbench.reports.judging import pairs


def costs(*values):
    return pairs.Costs(np.abs(np.array(values, float)), np.array(values) >= 0)


def test_the_interval_is_the_paired_t_interval_of_the_logarithms():
    a, b = np.random.default_rng(0).uniform(1, 2, (2, 7))
    expected = np.exp(stats.ttest_rel(np.log(b), np.log(a)).confidence_interval(0.95))
    np.testing.assert_allclose(pairs.interval(costs(*a), costs(*b)), expected)


def test_equal_methods_tie_95_times_in_100():
    rng = np.random.default_rng(0)
    outcomes = [pairs.outcome(*pairs.interval(*(costs(*rng.lognormal(size=5)) for _ in "ab"))) for _ in range(2000)]
    assert outcomes.count("tie") / 2000 == pytest.approx(0.95, abs=0.015)


@pytest.mark.parametrize(
    ("ours", "theirs", "outcome"),
    [
        ((10, 100, 1000), (11, 111, 1090), "win"),  # hidden by the spread between instances, unless they are paired
        ((11, 111, 1090), (10, 100, 1000), "loss"),
        ((10, 12, 9), (11, 11, 11), "tie"),
        ((5, 5, 5), (5, 5, 5), "tie"),
        ((0, 0), (0, 0), "tie"),
        ((0, 0), (3, 4), "win"),
        ((1,), (1000,), "tie"),
        ((100, 100, 100), (-3, -3, -3), "win"),  # an early divergence is no lead
        ((-5, -5), (-900, -900), "tie"),
    ],
)
def test_outcomes(ours, theirs, outcome):
    assert pairs.outcome(*pairs.interval(costs(*ours), costs(*theirs))) == outcome
