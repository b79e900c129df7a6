import numpy as np
import pytest
import scipy.sparse as sp

from kaczbench.problems import load
from kaczbench.solvers import solve
from tests.helpers.statements import assert_steps_as_stated
from tests.helpers.stepping import stepper
from tests.helpers.systems import problem


@pytest.mark.parametrize(("q", "sample"), [(0.7, 400), (0.5, 9), (0.25, 40), (1, 1)])
def test_step_for_step_with_corrupted_rows(q, sample):
    A, b, x0, _ = problem("quantile_rk")
    b[::6] += 20
    assert_steps_as_stated("quantile_rk", A, b, x0, 400, q=q, sample=sample)


def test_rounding_does_not_raise_the_rank_of_the_quantile():
    assert stepper("quantile_rk", *problem("quantile_rk")[:3], {"q": 0.55, "sample": 100}).state.rank == 55


@pytest.mark.parametrize("zero_rows", [0, 3000])
def test_it_recovers_x_where_rk_cannot(zero_rows):
    system = load("gaussian", m=600, n=20, corrupted=0.2, corruption=10)
    A, b = sp.vstack([sp.csr_array(system.A), sp.csr_array((zero_rows, 20))]), np.append(system.b, np.zeros(zero_rows))
    options = {"stop": "truth", "truth": system.truth, "tol": 1e-16, "max_iter": 10_000}
    assert solve(A, b, "quantile_rk", **options).status == "converged"
    assert solve(A, b, "rk", **options).error > 0.1


def test_a_step_pays_for_its_sample_and_the_quantile_is_free():
    A, b, _, _ = problem("quantile_rk")
    step = (solve(A, b, "quantile_rk", sample=50, max_iter=100).passes - 1) * A.size / 100
    assert 51 * 31 < step < 52 * 31
