from itertools import islice

import numpy as np
import pytest

from benchmarks.statements import STATEMENTS
from kaczbench.solvers import solve
from kaczbench.solvers.inequalities.sizes import resolved


@pytest.mark.parametrize(
    ("squared_norm", "floor", "ceiling"),
    [(4.6, 4, 5), (6 + 1e-14, 6, 6), (6 - 1e-14, 6, 6), (0.2, 1, 1), (0, 1, 1), (99.5, 10, 10)],
)
def test_floor_and_ceiling(squared_norm, floor, ceiling):
    A = np.sqrt(squared_norm) * np.eye(10, 3)
    assert (resolved("norm", A), resolved("norm_ceil", A)) == (floor, ceiling)


@pytest.mark.parametrize("size", ["norm", "norm_ceil"])
@pytest.mark.parametrize(("name", "key"), [("grabp_a", "blocks"), ("rmr", "block_size"), ("grmr", "block_size")])
def test_a_method_follows_its_statement(name, key, size):
    rng = np.random.default_rng(0)
    A = rng.standard_normal((60, 20))
    A *= np.sqrt(4.6) / np.linalg.norm(A, 2)
    b = A @ rng.standard_normal(20)
    *_, expected = islice(STATEMENTS[name](A, b, np.zeros(20), np.random.default_rng(3), **{key: size}), 30)
    np.testing.assert_allclose(solve(A, b, name, seed=3, max_iter=30, **{key: size}).x, expected, atol=1e-10)
