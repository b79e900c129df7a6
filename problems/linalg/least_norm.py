"""The least-norm solution of min |Ax - b|, as accurately as A allows, without making a large sparse A dense."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from scipy.sparse.linalg import LinearOperator, lsqr

from ..support.errors import InputError
from .arrays import Matrix, entries
from .scaling import norm, unit
from .spectrum import gram_eigenvalues

EPSILON = float(np.finfo(float).eps)
DENSE_ENTRIES = 4_000_000  # the most of a sparse matrix that is dense at a time
LARGEST_FACTOR = 5000  # the order of the largest triangular factor


class LeastNorm(NamedTuple):
    x: np.ndarray
    rank: int | None  # None where the method does not reveal it


def least_norm(A: Matrix, b: np.ndarray) -> LeastNorm:
    """Singular values below max(m, n) eps |A| count as zero, as in MATLAB's pinv."""
    m, n = A.shape
    if not b.any() or not entries(A).any():
        return LeastNorm(np.zeros(n), None)
    if not sp.issparse(A) or m * n <= DENSE_ENTRIES:
        return _by_svd(A.toarray() if sp.issparse(A) else A, b, max(m, n) * EPSILON)
    if (x := _by_lsqr(A, b)) is not None:
        return LeastNorm(x, None)
    if min(m, n) > LARGEST_FACTOR:
        raise InputError(
            f"the exact solution of this {m} x {n} system is out of reach: it is too ill-conditioned for LSQR and "
            "too large to factor; stop by a residual, or give solve() the solution"
        )
    return _tall(A, b) if m >= n else _wide(A, b)


def null_part(A: Matrix, v: np.ndarray) -> np.ndarray:
    """The projection of v on the null space of A: exactly zero if only rounding is left of it."""
    if not v.any() or _clearly_full_rank(A):
        return np.zeros_like(v)
    in_row_space, rank = least_norm(A, A @ v)
    part = v - in_row_space
    return np.zeros_like(v) if rank == v.size or norm(part) <= 1e-9 * norm(v) else part


def _clearly_full_rank(A: Matrix) -> bool:
    """The usual case, which A'A settles several times faster than a factorisation of A."""
    m, n = A.shape
    if m < n or n * n > DENSE_ENTRIES:
        return False
    values = gram_eigenvalues(A)
    return values[0] > 1e-10 * values[-1]


def _by_svd(A: np.ndarray, b: np.ndarray, cutoff: float) -> LeastNorm:
    x, _, rank, _ = np.linalg.lstsq(A, b, rcond=cutoff)
    return LeastNorm(x, int(rank))


def _by_lsqr(A: Matrix, b: np.ndarray) -> np.ndarray | None:
    """None unless LSQR reaches rounding level, on a matrix whose condition lets that stand for accuracy."""
    At, A_unit, b_unit = A.T, unit(norm(A.data)), unit(norm(b))  # some of SciPy's tests are absolute
    scaled = LinearOperator(A.shape, lambda v: A @ v / A_unit, lambda u: At @ u / A_unit, dtype=float)  # pyright: ignore
    can_factor = min(A.shape) <= LARGEST_FACTOR
    condition, steps = (1e6, 2 * min(A.shape) + 100) if can_factor else (1e10, 20 * min(A.shape))
    x, reason, *_ = lsqr(scaled, b / b_unit, atol=1e-15, btol=1e-15, conlim=condition, iter_lim=steps)
    return None if reason in (3, 6, 7) else x * (b_unit / A_unit)  # ended by the condition or by the steps


def _tall(A: Matrix, b: np.ndarray) -> LeastNorm:
    """The factor of [A b] is [R Q'b], which has the same solutions."""
    n = A.shape[1]
    R = _triangular_factor(sp.hstack([A, sp.csr_array(b[:, None])], format="csr"))
    return _by_svd(R[:n, :n], R[:n, n], max(A.shape) * EPSILON)


def _wide(A: Matrix, b: np.ndarray) -> LeastNorm:
    """x = A'(AA')^+ b, with AA' = R'R never formed, and refined."""
    _, sigma, Ut = scipy.linalg.svd(_triangular_factor(A.T.tocsr()), check_finite=False)
    rank = int(np.sum(sigma > sigma[0] * max(A.shape) * EPSILON))
    sigma, Ut, x = sigma[:rank], Ut[:rank], np.zeros(A.shape[1])
    for _ in range(3):
        x += A.T @ (Ut.T @ (Ut @ (b - A @ x) / sigma / sigma))
    return LeastNorm(x, rank)


def _triangular_factor(A: Matrix) -> np.ndarray:
    """The R of A = QR, updated by one block of rows at a time."""
    R = np.zeros((0, A.shape[1]))
    for block in _blocks(A):
        R = np.asarray(np.linalg.qr(np.vstack([R, block]), mode="r"))
    return R


def _blocks(A: Matrix) -> Iterator[np.ndarray]:
    m, n = A.shape
    height = max(DENSE_ENTRIES // n, 1)
    for first in range(0, m, height):
        yield A[first : first + height].toarray()
