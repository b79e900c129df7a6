"""The compiled samplers against NumPy's."""

import numpy as np
import pytest

from kaczbench.solvers.translation import draws


@pytest.mark.parametrize(("population", "size"), [(1, 1), (9, 9), (500, 20), (20_000, 500)])
def test_samples_are_numpy_s(population, size, monkeypatch):
    """In Python, with NumPy's own bounded integers; test_algebra.py shows that the compiled ones are the same."""
    monkeypatch.setattr(draws, "_below", lambda rng, count: int(rng.integers(count)))
    ours, theirs = np.random.default_rng(1), np.random.default_rng(1)
    p = np.random.default_rng(2).dirichlet(np.ones(population))
    with monkeypatch.context() as patch:  # Python's integers do not wrap into the sign bit
        patch.setattr(np, "zeros", lambda count, _: [0] * count)
        subset = draws._subset(ours, population, size)
    assert list(subset) == list(theirs.choice(population, size, replace=False))
    assert list(draws._weighted(ours, population, size, p)) == list(theirs.choice(population, size, p=p))
    assert list(draws._weighted_subset(ours, population, size, p)) == list(theirs.choice(population, size, False, p))
