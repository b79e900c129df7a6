"""The rule that judges a bound."""

import numpy as np
import pytest

from kaczbench.reports.theory.verdicts import by_step, judge


@pytest.mark.parametrize("trials", [1, 3, 100])
def test_chance_does_not_refute_a_true_bound(trials):
    # Each step keeps all or a tenth. A few trials often all keep all, which would fool a standard error.
    factors = np.random.default_rng(0).choice([1, 0.1], (40, trials, 20))
    paths = np.cumprod(np.insert(factors, 0, 1, axis=2), axis=2)
    assert all(judge(by_step(path, np.tile(0.55 ** np.arange(21), (trials, 1)))).holds for path in paths)


def test_rounding_refutes_nothing_and_divergence_does():
    limit = np.tile([1, 1e-3, 1e-6, 1e-40], (50, 1))
    settled = judge(by_step(np.tile([1, 1e-4, 1e-12, 1e-30], (50, 1)), limit))
    assert settled.holds
    assert settled.looseness == pytest.approx(8 / 3)
    assert not judge(by_step(np.tile([1, 1e-4, 1e-8, np.inf], (50, 1)), limit)).holds


def test_no_rates_are_compared_if_the_mean_is_gone_before_the_bound_promises_a_fall():
    verdict = judge(by_step(np.array([[1, 1, 0.5, 0, 0]]), np.array([[1e4, 1e3, 100, 10, 0.1]])))
    assert verdict.holds
    assert np.isnan([verdict.observed, verdict.promised]).all()
