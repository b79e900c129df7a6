"""Hildreth's method ends at the nearest feasible point."""

import numpy as np
import pytest
from scipy.optimize import nnls

from kaczbench.solvers import solve
from tests.helpers.stepping import stepper
from tests.helpers.systems import problem


@pytest.mark.parametrize("seed", range(5))
def test_hildreth_finds_the_nearest_feasible_point(seed):
    """The QP min |y| subject to Ay <= h is solved exactly as Lawson and Hanson's least-distance problem."""
    rng = np.random.default_rng(seed)
    A, b, x0 = rng.standard_normal((60, 8)), 0.5 + rng.random(60), 5 * rng.standard_normal(8)
    E, f = -np.vstack([A.T, b - A @ x0]), np.eye(9)[-1]
    r = E @ nnls(E, f)[0] - f
    nearest = x0 - r[:-1] / r[-1]
    np.testing.assert_allclose(solve(A, b, "hildreth", x0=x0, tol=1e-11).x, nearest, atol=1e-7)
    assert np.linalg.norm(solve(A, b, "rp", x0=x0).x - x0) > np.linalg.norm(nearest - x0) + 1e-3


def test_hildreth_stops_at_the_first_optimal_iterate():
    A, b, x0, _ = problem("hildreth", m=40, n=6)
    kernel, result = stepper("hildreth", A, b, x0, {}), solve(A, b, "hildreth", x0=x0, tol=1e-2)
    passing = []
    for k in range(result.iterations + 1):
        kernel.advance_to(k)
        passing.append(np.linalg.norm(np.maximum(A @ kernel.x - b, kernel.state.floor)) <= 1e-2 * np.linalg.norm(b))
    assert passing.index(True) == result.iterations
