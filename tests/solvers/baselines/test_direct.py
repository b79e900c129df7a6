"""The direct baselines, on every shape and rank."""

from types import SimpleNamespace

import numpy as np
import psutil
import pytest
import scipy.sparse as sp

from kaczbench.runners import run
from kaczbench.solvers import solve
from kaczbench.solvers.baselines import gram_factor

DIRECT = ["lstsq", "cholesky"]


@pytest.mark.parametrize("layout", [np.asarray, sp.csr_array], ids=["dense", "sparse"])
@pytest.mark.parametrize("rank", [20, 19, 3])
@pytest.mark.parametrize("shape", [(50, 20), (20, 20), (20, 50)], ids=str)
@pytest.mark.parametrize("name", DIRECT)
def test_the_minimiser_nearest_to_x0(name, shape, rank, layout):
    rng, (m, n) = np.random.default_rng(1), shape
    A = rng.standard_normal((m, rank)) @ np.linalg.qr(rng.standard_normal((n, rank)))[0].T
    b, x0 = rng.standard_normal(m), rng.standard_normal(n)
    result = solve(layout(A), b, name, x0=x0, stop="rse", tol=1e-16)
    assert (result.status, result.iterations) == ("converged", 1)
    np.testing.assert_allclose(result.x, x0 + np.linalg.pinv(A, 1e-12) @ (b - A @ x0), atol=1e-7)


@pytest.mark.parametrize("wide", [False, True])
@pytest.mark.parametrize("singular", [False, True])
def test_a_large_banded_gram_matrix_stays_sparse(singular, wide, monkeypatch):
    monkeypatch.delattr(gram_factor, "dense_inverse")
    n, last = 400, -1.0 if singular else -0.5
    A = sp.vstack([sp.diags_array([1.0, last], offsets=[0, k], shape=(n - k, n)) for k in (1, 2, 7)])
    A = A.T if wide else A
    b = A @ np.random.default_rng(0).standard_normal(A.shape[1])
    assert solve(A, b, "cholesky", stop="rse", tol=1e-11).status == "converged"


def test_refinement_wins_back_the_accuracy_that_squaring_lost():
    rng = np.random.default_rng(0)
    U, V = (np.linalg.qr(rng.standard_normal((size, 20)))[0] for size in (60, 20))
    A, x = U * np.logspace(0, -6, 20) @ V.T, np.ones(20)
    result = solve(A, A @ x, "cholesky", stop="rse", solution=x, tol=1e-19)
    assert result.status == "converged"
    assert result.curve[1].error > 1e-14


@pytest.mark.parametrize("name", DIRECT)
def test_inconsistent_equations_end_with_the_reason(name):
    result = solve([[1.0], [1.0]], [1, 2], name, kind="equations")
    assert (result.status, result.x) == ("max_iter", pytest.approx([1.5]))
    assert "inconsistent" in result.message


@pytest.mark.parametrize("name", DIRECT)
def test_what_cannot_be_done_is_refused_at_once(name, monkeypatch):
    n = 3000
    A = sp.eye_array(n) + sp.random_array((n, n), density=5 / n, rng=0)
    slow = solve(A, np.ones(n), name, max_seconds=0.08)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=5e7))
    large = solve(A, np.ones(n), name)
    assert (slow.iterations, large.iterations, large.status) == (0, 0, "max_iter")
    assert "GB of memory" in large.message
    assert "within max_seconds" in slow.message or slow.status == "timeout"  # on a busy machine


def test_a_refusal_ranks_as_unsolved(tmp_path, monkeypatch):
    monkeypatch.setattr("kaczbench.solvers.baselines.direct.FASTEST", 0.0)
    problems = [{"name": "gaussian", "m": 60, "n": 10, "rhs": "consistent"}]
    results = run(solvers=["lstsq", "lsqr"], problems=problems, view={"kind": "leaderboard"}, jobs=1, out=tmp_path)
    assert list(results.trials["status"]) == ["max_iter", "converged"]
    table = results.table().markdown
    assert table.index("| lsqr") < table.index("| lstsq")
