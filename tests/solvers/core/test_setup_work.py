"""What a user's set-up does with A is observed."""

from collections import namedtuple

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse as sp

from kaczbench.solvers import declare_work, kernel, method, rows_of, solve, squared_row_norms, weighted
from kaczbench.solvers.core.setup_work import observe
from tests.helpers.systems import normal, thin

M, N = 60, 12
DENSE, SPARSE, B = normal(M, N), thin(M, N, 3), normal(M)


def gram(A):
    return A.T @ A


@pytest.mark.parametrize(
    ("passes", "setup"),
    [
        (0, lambda A, b: (rows_of(A), np.zeros(A.shape[1]) / np.linalg.norm(b), A.T.copy(), len(b))),
        (0, lambda A, b: weighted(squared_row_norms(A), np.random.default_rng(0))),  # which bills itself
        (1, lambda A, b: (A * A).sum(axis=1) if sp.issparse(A) else np.sum(A**2, axis=1)),
        (1, lambda A, b: b @ A),
        (2, lambda A, b: A @ (A.T @ b)),
        (3, lambda A, b: [A * value for value in b[:3]]),
        (5, lambda A, b: A.dot(np.ones((N, 5)))),
    ],
)
@pytest.mark.parametrize("A", [DENSE, SPARSE], ids=["dense", "sparse"])
def test_in_either_layout(A, setup, passes):
    assert observe(setup, A, B) == (passes * A.size, "")


@pytest.mark.parametrize(
    ("passes", "setup"),
    [
        (0, lambda A, b: np.quantile(abs(A), 0.7, axis=0)),
        (1, lambda A, b: np.einsum("ij,ij->i", A, A)),
        (2, lambda A, b: A / np.linalg.norm(A, axis=1)[:, None]),
        (1, lambda A, b: np.array([a @ a for a in A])),
        (N, lambda A, b: gram(rows_of(A))),
        (M, lambda A, b: np.einsum("ij,kj->ik", A, A)),
        (1, lambda A, b: np.ascontiguousarray(A.T) @ b),
        (N + N**2 / M, lambda A, b: np.linalg.inv(gram(np.asarray(A)))),
        (4 * N + 10 * N**2 / M, lambda A, b: np.linalg.pinv(A)),
    ],
)
def test_dense(setup, passes):
    assert observe(setup, DENSE, B) == (pytest.approx(passes * DENSE.size), "")


def test_sparse():
    assert observe(gram, SPARSE) == (np.sum(np.diff(SPARSE.indptr) ** 2), "")
    assert observe(lambda A: (rows_of(A.T.tocsr()), A.multiply(A).sum(axis=0)), SPARSE) == (SPARSE.size, "")


@pytest.mark.parametrize(
    "setup",
    [
        lambda A: scipy.linalg.qr(A),
        lambda A: scipy.linalg.blas.dsyrk(1.0, A),
        lambda A: np.linalg.norm(A, 2),
        lambda A: np.linalg.eigh(gram(A)),
        lambda A: memoryview(A),
    ],
)
def test_work_that_cannot_be_seen_is_not_guessed(setup):
    assert observe(setup, DENSE)[1]


def test_a_run_is_billed_what_is_observed_or_else_what_is_declared():
    State = namedtuple("State", "x")

    @method(kernel(lambda s: None), solves="equations")
    def mine(A, b, x, rng, *, work):
        work(A)
        return State(x)

    def result(work):
        return solve(DENSE, B, mine, max_iter=1, work=work)

    assert result(lambda A: (gram(A), squared_row_norms(A))).passes == N + 1
    assert result(lambda A: (scipy.linalg.qr(A), declare_work(7 * A.size))).passes == 7
    hidden = result(scipy.linalg.qr)
    assert hidden.passes is None
    assert "declare_work" in hidden.notes[0]
