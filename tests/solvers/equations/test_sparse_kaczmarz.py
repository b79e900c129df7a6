import numpy as np
import pytest
from scipy.optimize import minimize

from kaczbench.problems import load
from kaczbench.solvers import solve
from tests.helpers.statements import assert_steps_as_stated
from tests.helpers.systems import normal, problem


@pytest.mark.parametrize("lam", [0, 0.2, 3])
def test_step_for_step(lam):
    A, b, x0, _ = problem("sparse_kaczmarz", m=20)
    assert_steps_as_stated("sparse_kaczmarz", A, b, x0 * (x0 > 0), 300, lam=lam)


@pytest.mark.parametrize("lam", [0.1, 2])
def test_it_solves_its_convex_problem(lam):
    A, b = normal(8, 20), normal(8)
    split = np.hstack([A, -A])  # x = u - v, with u, v >= 0 and uv = 0 at the optimum
    constraint = {"type": "eq", "fun": lambda w: split @ w - b, "jac": lambda w: split}
    options = {"jac": True, "bounds": [(0, None)] * 40, "constraints": constraint, "tol": 1e-13}
    u, v = minimize(lambda w: (lam * w.sum() + w @ w / 2, lam + w), np.zeros(40), method="SLSQP", **options).x.reshape(
        2, 20
    )
    np.testing.assert_allclose(solve(A, b, "sparse_kaczmarz", lam=lam, tol=1e-10).x, u - v, atol=1e-6)


def test_it_recovers_a_sparse_x_where_rk_finds_the_least_norm():
    system = load("gaussian", m=50, n=120, sparsity=5)
    x = solve(system.A, system.b, "sparse_kaczmarz", lam=5, tol=1e-10).x
    np.testing.assert_allclose(x, system.truth, atol=1e-7)
    assert system.truth_error(solve(system.A, system.b, "rk").x) > 0.3
