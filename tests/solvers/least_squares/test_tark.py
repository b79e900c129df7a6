import numpy as np
import pytest

from kaczbench.solvers import solve
from tests.helpers.statements import assert_steps_as_stated
from tests.helpers.systems import normal, problem, thin


@pytest.mark.parametrize("burn_in", [None, 0, 1, 37, 10**30])
def test_step_for_step_on_inconsistent_equations(burn_in):
    assert_steps_as_stated("tark", *problem("rek")[:3], 300, burn_in=burn_in)


@pytest.mark.parametrize("burn_in", [None, 1000])
def test_its_error_keeps_falling_below_the_horizon_of_rk(burn_in):
    A, b, _, _ = problem("rek")
    best = np.linalg.lstsq(A, b)[0]

    def error(name, steps, **given):
        return np.mean([np.sum((solve(A, b, name, max_iter=steps, seed=k, **given).x - best) ** 2) for k in range(3)])

    horizon, early, late = error("rk", 5000), *(error("tark", steps, burn_in=burn_in) for steps in (5000, 200_000))
    assert error("rk", 200_000) > horizon / 2
    assert early < horizon / 10
    assert late < early / 15


def test_a_sparse_step_does_not_pay_for_the_other_columns():
    A = thin(200, 5000, 4)
    assert (solve(A, normal(200), "tark", burn_in=0, max_iter=100).passes - 1) * A.nnz <= 100 * (3 * 4 + 3)
