"""A named method keeps its rule and its count, and gets a note if that rule is met at a poor x."""

import numpy as np
import pytest
import scipy.sparse as sp

from kaczbench.solvers import solve
from kaczbench.solvers.core.doubts import POOR
from tests.helpers.systems import problem

layouts = pytest.mark.parametrize("layout", [np.asarray, sp.csr_array], ids=["dense", "sparse"])


@layouts
@pytest.mark.parametrize("measure", [True, False])
@pytest.mark.parametrize(("name", "lower"), [("skm", -5), ("highs_simplex", -5), ("skm", 0)])
def test_a_loose_bound(name, lower, measure, layout):
    A = layout(np.array([[-1.0, 0], [1, 0], [0, 1]]))
    result = solve(A, [lower, 7, 1e9], name, x0=[-1, 0], measure=measure)
    assert (result.status, result.iterations) == ("converged", 0)
    assert result.notes[0].startswith(f"{name} {POOR}: rows of large size or with loose bounds")


@layouts
@pytest.mark.parametrize("solver", [{"solver": "lsqr"}, {"solver": "cholesky"}, {"stop": "normal"}], ids=str)
def test_a_quadratic_in_the_year(solver, layout):
    years = np.arange(1990.0, 2021)
    result = solve(layout(np.vander(years, 3)), 0.01 * (years - 2005) ** 2 + 5, kind="least_squares", **solver)
    assert result.status == "converged"
    assert (result.x[0] == pytest.approx(0.01)) != any("columns of A differ" in note for note in result.notes)


def test_a_heavy_equation():
    assert POOR in solve([[1e12, 0], [0, 1]], [1e12, 1], "rk").notes[0]


@pytest.mark.parametrize("tol", [1e-2, 1e-6, 1e-12])
@pytest.mark.parametrize("name", ["rk", "skm", "rek", "lsqr", "lstsq"])
def test_a_good_answer_gets_none(name, tol):
    A, b, x0, _ = problem(name)
    for matrix in A, np.hstack([A[:, :15], A[:, :15]]):
        b = b if matrix is A else matrix @ x0
        assert solve(matrix, b, name, tol=tol).notes == ()
