"""`auto`: every stage is reached, every answer is checked here again, and only what is infeasible is called so."""

from itertools import product

import numpy as np
import pytest
import scipy.sparse as sp
from numpy.linalg import norm

from kaczbench.runners import run
from kaczbench.solvers import InputError, solve
from kaczbench.solvers.auto import job
from tests.helpers.systems import KINDS, error, normal, right_side, thin

pytestmark = pytest.mark.filterwarnings("ignore::scipy.linalg.LinAlgWarning")
layouts = pytest.mark.parametrize("layout", [np.asarray, sp.csr_array], ids=["dense", "sparse"])


def conditioned(m, n, digits):
    k = min(m, n)
    return np.linalg.qr(normal(m, k)).Q * np.logspace(0, -digits, k) @ np.linalg.qr(normal(n, k, seed=1)).Q.T


def differences(m, n):
    return sp.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(m, n), format="csr")


MATRICES = {
    "tall": normal(900, 20),
    "square": normal(40, 40),
    "wide": normal(20, 90),
    "one column": normal(50, 1),
    "one row": normal(1, 5),
    "low rank": normal(300, 6) @ normal(6, 20),
    "wide of low rank": normal(20, 6) @ normal(6, 90),
    "zero rows and columns": normal(300, 20) * (np.arange(300)[:, None] % 3 > 0) * (np.arange(20) % 4 > 0),
    "a column of one entry": np.column_stack([normal(900, 9), np.arange(900) == 451]),
    "scaled rows": normal(300, 20) * np.logspace(-6, 6, 300)[:, None],
    "scaled columns": normal(300, 20) * np.logspace(-6, 6, 20),
    "ill-conditioned": conditioned(300, 20, 6),
    "ill-conditioned and square": conditioned(30, 30, 7),
    "huge": 1e90 * normal(300, 20),
    "minute": 1e-90 * normal(300, 20),
}


def contradicted(A, gap=1.0):
    """With one more row: minus the sum of the others, and a bound that is too low for that."""
    b = right_side(A, "equations")
    return np.vstack([A, -A.sum(axis=0)]), np.append(b, -b.sum() - gap * np.abs(b).sum())


@layouts
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", MATRICES)
def test_it_solves_what_can_be_solved(name, kind, layout):
    A = MATRICES[name]
    b = right_side(A, kind)
    result = solve(layout(A), b, kind=kind)
    assert result.status == "converged"
    assert error(A, b, result.x, kind) <= 1e-8
    assert result.message.startswith("auto ran ") or result.iterations == 0


@layouts
@pytest.mark.parametrize("kind", KINDS[:2])
@pytest.mark.parametrize("name", MATRICES)
def test_it_proves_that_a_contradiction_is_one(name, kind, layout):
    A, b = contradicted(MATRICES[name])
    result = solve(layout(A), b, kind=kind, tol=1e-12)
    assert result.status == "infeasible"
    assert ("infeasible" if kind == "inequalities" else "inconsistent") in result.message


@pytest.mark.parametrize("kind", KINDS[:2])
@pytest.mark.parametrize("name", MATRICES)
def test_a_tolerance_beyond_rounding_is_not_infeasibility(name, kind):
    A = MATRICES[name]
    b = right_side(A, kind)
    result = solve(A, b, kind=kind, tol=0)
    assert result.status in ("converged", "max_iter")
    assert error(A, b, result.x, kind) <= 1e-11


@pytest.mark.parametrize("kind", KINDS[:2])
@pytest.mark.parametrize("rows", [[[1, 1e-20], [-1, 0]], [[1, 1], [-1, -1 + 1e-11]], [[1, 1], [-1e-20, 1e-20]]])
def test_a_solution_far_away_is_not_infeasibility(rows, kind):
    assert solve(rows, [-1, -1], kind=kind).status != "infeasible"


def test_a_contradiction_is_not_hidden_by_the_rounding_of_a_huge_x():
    for m, n in product(range(1, 9), range(2, 9)):
        assert solve(*contradicted(normal(m, n), gap=1e-3), kind="inequalities").status == "infeasible"


def boxed(b):
    """Equations as pairs, with x >= 0."""
    A = abs(thin(40, 90, 4)) * np.logspace(0, 3, 90)
    return sp.vstack([A, -A, -sp.eye_array(90)]), np.concatenate([b * A.sum(axis=1), -b * A.sum(axis=1), np.zeros(90)])


STAGES = [
    ("two_cut (", "inequalities", normal(3000, 30)),
    ("two_cut in the metric of sampled rows", "inequalities", conditioned(3000, 30, 4)),
    ("two_cut on scaled columns", "inequalities", thin(30_000, 2000, 6) * np.logspace(0, 3, 2000)),
    ("Newton's method", "inequalities", np.kron([[1], [-1]], conditioned(10, 30, 7))),
    ("conjugate gradients (", "equations", thin(30_000, 2000, 6)),
    ("Cholesky on sampled rows", "equations", conditioned(3000, 30, 4)),
    ("LU", "equations", normal(60, 60)),
    ("sparse LU of the augmented", "least_squares", differences(30_001, 30_000)),
    ("QR", "equations", conditioned(90, 30, 11)),
    ("sparse LU", "equations", differences(3000, 3000)),
    ("Cholesky (", "least_squares", normal(300, 20)),
    ("Cholesky (", "least_squares", differences(3001, 3000) + 1e-3 * sp.eye_array(3001, 3000)),
    ("conjugate gradients (", "least_squares", thin(30_000, 2000, 6)),
    ("conjugate gradients on scaled columns", "least_squares", thin(30_000, 3000, 6) * np.logspace(0, 3, 3000)),
]


@pytest.mark.parametrize(("stage", "kind", "A"), STAGES, ids=[f"{stage} {kind}" for stage, kind, _ in STAGES])
def test_the_stage_that_finishes(stage, kind, A):
    b = right_side(A, kind)
    result = solve(A, b, kind=kind, tol=1e-10)
    assert result.message.removeprefix("auto ran ").split(", then ")[-1].startswith(stage)
    assert error(A, b, result.x, kind) <= 1e-10
    assert stage.startswith("sparse LU") or result.passes > 1


def test_a_linear_program_goes_to_highs_and_has_no_passes():
    A, b = boxed(1.0)
    feasible, infeasible = solve(A, b, kind="inequalities"), solve(*boxed(-1.0), kind="inequalities")
    assert (feasible.status, feasible.passes, infeasible.status) == ("converged", None, "infeasible")
    assert error(A, b, feasible.x, "inequalities") <= 1e-8
    assert "then HiGHS" in feasible.message


@pytest.mark.parametrize("kind", KINDS)
def test_it_needs_no_factorisation(kind, monkeypatch):
    monkeypatch.setattr(job.Job, "affords", lambda *_: False)
    A = thin(2000, 100, 5) * np.logspace(0, 2, 100)
    b = right_side(A, kind)
    solved, noisy = solve(A, b, kind=kind), solve(A, b + normal(2000), kind=kind)
    assert error(A, b, solved.x, kind) <= 1e-8
    assert noisy.status == ("converged" if kind == "least_squares" else "infeasible")
    assert not any(word in solved.message + noisy.message for word in ("Cholesky", "QR", "metric", "HiGHS"))


def test_bounds_that_are_infinite_zero_or_impossible():
    A, x0 = MATRICES["tall"], normal(20, seed=5)
    b = np.where(np.arange(900) % 3, A @ normal(20) + 0.1, np.inf)
    assert error(A, b, solve(A, b, kind="inequalities").x, "inequalities") <= 1e-8
    assert norm(np.maximum(A @ solve(A, np.zeros(900), kind="inequalities", x0=x0).x, 0)) <= 1e-8
    assert "row 1 of A is zero" in solve([[1], [0]], [-1, -1], kind="inequalities").message


@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("kind", KINDS[1:])
@pytest.mark.parametrize("name", ["low rank", "wide", "zero rows and columns"])
def test_it_finds_the_solution_nearest_to_x0(name, kind, measure):
    A = MATRICES[name]
    b, x0 = right_side(A, kind), normal(A.shape[1], seed=7)
    result = solve(A, b, kind=kind, x0=x0, stop="rse", tol=1e-18, measure=measure)
    assert result.status == "converged"
    np.testing.assert_allclose(result.x, x0 + np.linalg.lstsq(A, b - A @ x0)[0], atol=1e-8)


@pytest.mark.parametrize("kind", KINDS)
def test_limits_and_the_callback_end_it(kind):
    A = thin(30_000, 2000, 6)
    b = right_side(A, kind)
    capped = solve(A, b, kind=kind, max_iter=3)
    assert (capped.status, capped.iterations) == ("max_iter", 3)
    assert solve(A, b, kind=kind, max_seconds=1e-6).status == "timeout"
    seen = []
    stopped = solve(A, b, kind=kind, callback=lambda x: seen.append(x) or len(seen) == 2)
    assert stopped.status == "stopped"
    assert np.array_equal(stopped.x, seen[1])


@pytest.mark.parametrize("kind", KINDS)
def test_a_measured_run_has_a_curve_and_repeats_itself(kind):
    A = thin(30_000, 2000, 6)
    first, second = (solve(A, right_side(A, kind), "auto", kind=kind) for _ in range(2))
    assert (first.status, first.exact) == ("converged", False)
    assert (first.iterations, first.passes) == (second.iterations, second.passes)
    assert np.array_equal(first.x, second.x)
    assert len(first.curve) > 3
    assert first.curve[-1].error == first.error == pytest.approx(error(A, right_side(A, kind), first.x, kind))


def test_with_no_kind_it_solves_equations_or_else_least_squares():
    graded = solve(np.diag([1, 1e-9]), [1, 1])  # x = (1, 0) would pass as least squares
    assert graded.x == pytest.approx([1, 1e9])
    assert graded.message.startswith("taken as Ax = b")
    A, b = MATRICES["tall"], normal(900)
    fitted = solve(A, b)
    assert fitted.status == "converged"
    assert "taken as least squares" in fitted.message
    np.testing.assert_allclose(fitted.x, np.linalg.lstsq(A, b)[0], atol=1e-12)
    assert solve([[1e-90], [1e-90]], [1e90, 3e90]).x == pytest.approx([2e180])
    with pytest.raises(InputError, match="unknown auto parameter 'beta'"):
        solve(A, b, beta=3)


def test_it_runs_in_an_experiment(tmp_path):
    problems = [{"name": "gaussian", "m": 200, "n": 10, "rhs": ["slack", "consistent", "inconsistent"]}]
    trials = run(solvers=["auto"], problems=problems, trials=1, jobs=1, out=str(tmp_path)).trials
    assert set(trials["kind"]) == set(KINDS)
    assert set(trials["status"]) == {"converged"}
    assert not trials["exact"].any()
