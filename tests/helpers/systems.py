"""Small systems, and independent measures of an answer."""

import numpy as np
import scipy.sparse as sp
from numpy.linalg import norm

from kaczbench.solvers.registry import find

KINDS = ["inequalities", "equations", "least_squares"]


def normal(*shape, seed=0):
    return np.random.default_rng([seed, *shape]).standard_normal(shape)


def thin(m, n, per_row):
    rng = np.random.default_rng(0)
    where = np.repeat(np.arange(m), per_row), rng.integers(n, size=m * per_row)
    return sp.csr_array((rng.standard_normal(m * per_row), where), shape=(m, n))


def error(A, b, x, kind):
    size = abs(A).max()
    A, b = A / size, b / size
    r = A @ x - b
    if kind == "least_squares":
        return norm(A.T @ r) / norm(A.T @ b)
    return norm(np.maximum(r, 0) if kind == "inequalities" else r) / norm(b[np.isfinite(b)])


def right_side(A, kind):
    b = A @ normal(A.shape[1])
    return b + 0.1 * np.abs(b) * normal(b.size, seed=2) if kind == "least_squares" else b


def problem(name, m=150, n=30, seed=0):
    rng = np.random.default_rng(seed)
    A = rng.standard_normal((m, n)) * (rng.random((m, n)) < 0.5) * rng.uniform(0.5, 1.5, (m, 1))
    x, kind = rng.standard_normal(n), find(name).solves
    noise = {"inequalities": 0.1 * rng.random(m), "equations": 0, "least_squares": rng.standard_normal(m)}[kind]
    if name == "tark":  # on inconsistent equations its error falls as 1 / sqrt(t), so it reaches no small tolerance
        noise = 0
    return A, A @ x + noise, rng.standard_normal(n), kind


def duplicated(A):
    """Unsorted CSR in which every entry is stored as two halves."""
    coo = sp.coo_array(A)
    order = np.argsort(np.tile(coo.row, 2), kind="stable")
    return sp.csr_matrix(
        (np.tile(coo.data / 2, 2)[order], np.tile(coo.col, 2)[order], 2 * sp.csr_array(A).indptr), A.shape
    )
