import pytest
import scipy.sparse as sp

from kaczbench.problems import load
from kaczbench.solvers import solve
from tests.helpers.statements import assert_steps_as_stated
from tests.helpers.systems import problem


@pytest.mark.parametrize(
    "given",
    [{"relax": 0.3}, {"lower": 0}, {"upper": -0.1}, {"relax": 1.6, "lower": -1, "upper": 0.5, "order": "reshuffled"}],
    ids=str,
)
def test_step_for_step(given):
    assert_steps_as_stated("cyclic", *problem("cyclic")[:3], 400, **given)


@pytest.mark.parametrize("given", [{}, {"relax": 0.5, "lower": 0}], ids=str)
def test_neither_relaxation_nor_the_box_adds_to_the_passes(given):
    A, b, _, _ = problem("cyclic")
    for matrix in (A, sp.csr_array(A)):
        result = solve(matrix, b, "cyclic", tol=0, max_iter=150, **given)
        assert result.passes == pytest.approx(3 + 150 / matrix.size)  # the norms, and one sweep


def test_with_few_angles_the_box_finds_an_image_that_the_equations_leave_open():
    system = load("tomography", pixels=12, rays=17, angles=6, sparsity=10, noise=0)
    free, boxed = (solve(system.A, system.b, "cyclic", tol=1e-7, lower=lower) for lower in (None, 0))
    assert free.status == boxed.status == "converged"
    assert system.truth_error(boxed.x) < 1e-8
    assert system.truth_error(free.x) > 0.1
