import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import lsq_linear

from kaczbench.solvers import solve
from tests.helpers.statements import assert_steps_as_stated
from tests.helpers.systems import duplicated, problem


@pytest.mark.parametrize("given", [{"relax": 1}, {"lower": 0}, {"lower": -1, "upper": 0.5}], ids=str)
def test_step_for_step(given):
    assert_steps_as_stated("sirt", *problem("sirt")[:3], 40, **given)


@pytest.mark.parametrize("layout", [np.asarray, sp.csr_array, duplicated])
@pytest.mark.parametrize(("lower", "upper"), [(-np.inf, np.inf), (0, 0.3)])
def test_it_tends_to_the_weighted_least_squares_solution_in_the_box(layout, lower, upper):
    rng = np.random.default_rng(5)
    A, b = rng.uniform(-0.5, 1, (40, 6)) * rng.lognormal(size=(40, 1)), rng.normal(1, 2, 40)
    root = abs(A).sum(axis=1) ** -0.5
    expected = lsq_linear(root[:, None] * A, root * b, (lower, upper), method="bvls").x
    x = solve(layout(A), b, "sirt", max_iter=2000, lower=lower, upper=upper).x
    np.testing.assert_allclose(x, expected, atol=1e-9)
    assert not np.allclose(x, lsq_linear(A, b, (lower, upper), method="bvls").x, atol=1e-3)


def test_a_step_is_two_products():
    A, b, _, _ = problem("sirt")
    assert solve(A, b, "sirt", max_iter=5).passes == pytest.approx(5 * (2 + (150 + 30) / A.size))
