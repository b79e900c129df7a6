"""trust-constr and SLSQP on a linear program whose optimum is known by hand."""

import numpy as np
import pytest
import scipy.sparse as sp

from kaczbench.problems.datasets.netlib import feasibility_problem
from kaczbench.problems.linear_program import LinearProgram
from kaczbench.solvers import InputError, solve
from kaczbench.solvers.api import run
from kaczbench.solvers.core.result import Recording
from kaczbench.solvers.core.stopping import Stop
from kaczbench.solvers.registry import find

both = pytest.mark.parametrize("name", ["trust_constr", "slsqp"])

# min x0 + 2 x1 + 3 x2 with x0 + x1 + x2 = 6 (twice, and a zero row), x1 + x3 >= 3, 0 <= x0 <= 4, x3 = 2.
A = np.array([[1.0, 1, 1, 0], [2, 2, 2, 0], [0, 0, 0, 0], [0, 1, 0, 1]])
ROWS = np.array([6.0, 12, 0, 3]), np.array([6, 12, 0, np.inf])
BOUNDS = np.array([0.0, 0, 0, 2]), np.array([4, np.inf, np.inf, 2])
COSTS, MINIMISER, OPTIMUM = np.array([1.0, 2, 3, 0]), [4, 2, 0, 2], 8


def optimised(name, tol, form="inequality", costs=COSTS, **stop):
    system = feasibility_problem(LinearProgram(sp.csr_array(A), *ROWS, *BOUNDS, costs), form)
    system.x0[:] = 10
    return run(find(name), {"optimise": True}, system, Stop(rule="max_violation", tol=tol, **stop), 0, Recording())


@both
@pytest.mark.parametrize("form", ["inequality", "standard"])
def test_it_finds_the_minimiser_despite_dependent_rows_and_a_fixed_variable(name, form):
    result = optimised(name, 1e-7, form)
    assert (result.status, result.exact, result.passes) == ("converged", False, None)
    np.testing.assert_allclose(result.x[-4:], MINIMISER, atol=1e-4)


@both
@pytest.mark.parametrize("scale", [1e-3, 1, 1e3])
def test_the_violation_and_the_gap_must_each_fall(name, scale):
    """The system's own rule would let the larger of the two at x0 excuse the other."""
    x, tol = optimised(name, 0.01, costs=scale * COSTS).x, 0.01
    assert abs(2 * x[:3].sum() - 12) <= tol * 48
    assert COSTS @ x - OPTIMUM <= tol * (60 - OPTIMUM)


def test_a_loose_tolerance_ends_the_run_sooner():
    assert optimised("trust_constr", 0.1).iterations < optimised("trust_constr", 1e-7).iterations


def test_the_cap_counts_iterates_that_were_not_shown():
    result = optimised("trust_constr", 1e-12, max_iter=3)
    assert (result.status, result.iterations) == ("max_iter", 3)


def test_without_an_objective_slsqp_projects_x0():
    result = solve([[1, 1], [-1, 0]], [2, 0], "slsqp", x0=[4, 2])
    np.testing.assert_allclose(result.x, [2, 0], atol=1e-12)


@both
def test_optimise_needs_a_linear_program(name):
    with pytest.raises(InputError, match="linear program"):
        solve([[1.0]], [-1.0], name, optimise=True)


@both
def test_what_cannot_fit_is_left_unsolved(name):
    result = solve(sp.eye_array(10**6, format="csr"), np.ones(10**6), name, kind="equations")
    assert (result.status, result.iterations) == ("max_iter", 0)
    assert "GB of memory" in result.message
