"""The baselines' counts and curves, and every rule and baseline at extreme scales."""

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse.linalg import lsqr

from kaczbench.problems import System
from kaczbench.problems.linear_program import LinearProgram
from kaczbench.problems.metrics import BUILT_IN
from kaczbench.solvers import solve
from kaczbench.solvers.api import run
from kaczbench.solvers.core.result import Recording
from kaczbench.solvers.core.stopping import Stop
from kaczbench.solvers.registry import find, names
from tests.helpers.systems import problem

BASELINES = [name for name in names() if ".baselines." in find(name).defined_in]
SMALL, X = np.array([[2.0, 0], [0, 4], [1, 1]]), np.array([1.0, 2])
SCALES = [(1e-90, 1e-90), (1e90, 1e90), (1e-10, 1e-6), (1e16, 1e16), (1, 1e-200), (1e-90, 1e90), (1e30, 1)]


def test_lsqr_makes_scipy_s_iterates():
    A, b, x0, _ = problem("lsqr")
    for steps in (1, 5, 12):
        theirs = lsqr(A, b, atol=0, btol=0, iter_lim=steps, x0=x0)[0]
        np.testing.assert_allclose(solve(A, b, "lsqr", x0=x0, max_iter=steps).x, theirs, atol=1e-11)


@pytest.mark.parametrize("noise", [0, 1])
def test_lsqr_stays_at_the_least_norm_solution(noise):
    rng = np.random.default_rng(0)
    A = rng.standard_normal((80, 10)) @ rng.standard_normal((10, 30))
    b = A @ np.ones(30) + noise * rng.standard_normal(80)
    result = solve(A, b, "lsqr", tol=0)
    assert result.iterations < 100
    assert "limit of accuracy" in result.message
    np.testing.assert_allclose(result.x, np.linalg.lstsq(A, b)[0], atol=1e-10)


@pytest.mark.parametrize(("name", "parameters"), [("lsqr", {}), ("lbfgs", {"memory": 10})])
def test_an_iterative_baseline_has_an_exact_count_and_a_measured_curve(name, parameters):
    A, b, x0, kind = problem(name)
    recording = Recording(per_decade=1000, iterates=True, metrics=(BUILT_IN["satisfied"],))
    result = run(find(name), parameters, System(A, b, kind, x0), Stop(tol=1e-6), 0, recording)
    assert result.exact
    assert [s.iteration for s in result.curve] == list(range(result.iterations + 1))
    assert [s.error <= 1e-6 for s in result.curve] == [False] * result.iterations + [True]
    assert np.diff([s.cpu_seconds for s in result.curve]).min() >= 0
    earlier = solve(A, b, name, x0=x0, max_iter=4)
    assert np.array_equal(result.curve[4].x, earlier.x)
    assert result.curve[4].error == pytest.approx(earlier.error, rel=1e-12)
    assert result.curve[4].satisfied == np.mean(A @ earlier.x <= b)


def test_highs_has_one_point_and_its_own_count():
    A, b, _, _ = problem("skm")
    result = solve(A, b, "highs_ipm")
    assert (result.status, result.exact) == ("converged", False)
    assert [s.iteration for s in result.curve] == [result.iterations]


@pytest.mark.parametrize(("of_A", "of_b"), SCALES)
@pytest.mark.parametrize("name", BASELINES)
def test_baselines_at_any_scale(name, of_A, of_b):
    result = solve(of_A * SMALL, of_b * SMALL @ X, name, kind="equations")
    assert result.status == "converged"
    np.testing.assert_allclose(result.x * of_A / of_b, X, rtol=1e-6)


@pytest.mark.parametrize("name", BASELINES)
def test_baselines_with_a_zero_right_hand_side(name):
    result = solve(SMALL, np.zeros(3), name, kind="equations", x0=[1, 1])
    assert result.status == "converged"
    np.testing.assert_allclose(result.x, 0, atol=1e-8)


@pytest.mark.parametrize("rule", ["relative", "initial", "max_violation", "normal", "rse", "absolute"])
@pytest.mark.parametrize("name", ["rk", "rek", "trgs"])
def test_a_count_does_not_depend_on_the_scale(name, rule):
    A, b, _, _ = problem("rk")

    def count(of_A, of_b):
        tol = 1e-6 * (of_b if rule == "absolute" else 1)
        return solve(of_A * A, of_b * b, name, stop=rule, tol=tol, max_iter=50_000).iterations

    expected = count(1, 1)
    assert 0 < expected < 50_000
    assert [count(*scales) for scales in ((1e-90, 1e-90), (1e90, 1e90), (1, 1e-200))] == [expected] * 3


@pytest.mark.parametrize("name", ["highs_simplex", "highs_ipm", "highs_pdlp"])
@pytest.mark.parametrize(
    ("A", "b"),
    [
        ([[-2e-10, 0], [0, -4e-10]], [-2e-6, -8e-6]),
        ([[-1e-14, 1], [0, -1]], [-1, 0]),
        ([[-1e16, 0], [0, -1]], [-1e16, -1e16]),
    ],
)
def test_highs_reads_every_entry(name, A, b):
    assert solve(A, b, name).status == "converged"


def test_a_linear_program_of_extreme_entries_has_its_minimiser():
    A, free = sp.csr_array([[2e-13, 0], [0, 4e16]]), np.full(2, np.inf)
    program = LinearProgram(A, np.array([2e-13, 8e16]), free, -free, free, np.ones(2))
    np.testing.assert_allclose(program.minimiser(), [1, 2])


def test_a_start_that_passes_by_its_scale_alone_is_noted():
    assert "tol absolute" in solve(1e-90 * SMALL, np.zeros(3), "rk", x0=X).notes[0]
    assert not solve(SMALL, np.zeros(3), "rk", x0=X).notes


def test_a_method_that_the_scale_defeats_says_so():
    assert "rescale" in solve(1e-90 * SMALL, -1e-90 * SMALL @ X, "rmr", max_iter=100).message


def test_highs_leaves_unsolved_what_cannot_fit(monkeypatch):
    monkeypatch.setattr("kaczbench.solvers.baselines.highs.BYTES_PER_ENTRY", 1e18)
    result = solve([[1.0]], [-1.0], "highs_ipm")
    assert (result.status, result.iterations) == ("max_iter", 0)
    assert "GB of memory" in result.message
