"""What `two_cut` promises beyond its statement."""

from itertools import islice

import numpy as np
import pytest
import scipy.sparse as sp

from benchmarks.statements import STATEMENTS
from tests.helpers.stepping import stepper


@pytest.mark.parametrize("layout", [np.asarray, sp.csr_array], ids=["dense", "sparse"])
@pytest.mark.parametrize("relax", [0.2, 1, 1.3, 1.95])
@pytest.mark.parametrize("block_size", [1, 9, 200])
def test_no_step_moves_away_from_a_feasible_point(block_size, relax, layout):
    """Each gains at least (2 - relax) / relax times its own squared length."""
    rng = np.random.default_rng(0)
    A = rng.standard_t(2, (120, 12)) * np.logspace(0, 2, 12) * np.logspace(-3, 3, 120)[:, None]
    feasible = rng.standard_normal(12) + 0.01 * rng.standard_normal((20, 12))
    run = stepper(
        "two_cut", layout(A), (feasible @ A.T).max(axis=0), np.full(12, 5.0), {"block_size": block_size, "relax": relax}
    )
    path = [run.x.copy()]
    for k in range(1, 300):
        run.advance_to(k)
        path.append(run.x.copy())
    distances = np.sum((np.array(path)[:, None] - feasible) ** 2, axis=2)
    lengths = np.sum(np.diff(path, axis=0) ** 2, axis=1, keepdims=True)
    assert np.all(-np.diff(distances, axis=0) >= (2 - relax) / relax * lengths - 1e-11 * distances[:-1])
    assert np.count_nonzero(lengths) > 10


def test_on_equations_with_one_block_it_is_conjugate_gradients():
    rng = np.random.default_rng(0)
    A = rng.standard_normal((30, 8))
    A /= np.linalg.norm(A, axis=1, keepdims=True)
    x, pairs = rng.standard_normal(8), np.vstack([A, -A])
    run = stepper("two_cut", pairs, pairs @ x, np.zeros(8), {"relax": 1})
    for k, expected in enumerate(islice(STATEMENTS["amrabk"](A, A @ x, np.zeros(8), rng), 8), 1):
        run.advance_to(k)
        np.testing.assert_allclose(run.x, expected, atol=1e-9)
    np.testing.assert_allclose(run.x, x, atol=1e-9)
