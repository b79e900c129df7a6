"""Norms and singular values, without making a large sparse matrix dense. A set-up is billed for them."""

from contextvars import ContextVar
from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from scipy.sparse.linalg import LinearOperator, eigsh

from ..support.errors import InputError
from .arrays import Matrix
from .csr import dense_product, product, row_sums, transposed
from .work import one_pass, spend

lapack: Any = scipy.linalg.lapack
LARGEST_GRAM = 8000
LANCZOS_VECTORS = 20  # ARPACK keeps each new vector orthogonal to up to this many

# By the id of the matrix. An unmeasured run has checked A by them, and the first who asks takes them over.
known_norms: ContextVar[dict[int, np.ndarray] | None] = ContextVar("known_norms", default=None)


def squared_row_norms(A: Matrix) -> np.ndarray:
    """Compute the squared norm of each row, and bill the running method one pass for it.

    Parameters
    ----------
    A : ndarray or sparse matrix
        As a method's set-up gets it.

    Returns
    -------
    (m,) ndarray
        The squared norms.

    Examples
    --------
    >>> import numpy as np
    >>> from kaczbench.solvers import squared_row_norms
    >>> squared_row_norms(np.array([[3.0, 4.0], [1.0, 0.0]]))
    array([25.,  1.])
    """
    A = getattr(A, "unobserved", A)  # it bills itself, also where a set-up's work is being observed
    spend(one_pass(A))
    if (known := known_norms.get()) and id(A) in known:
        return known.pop(id(A))
    if isinstance(A, np.ndarray):
        return np.einsum("ij,ij->i", A, A)
    A = A.tocsr()
    return row_sums(A, np.square(A.data, dtype=float))


def gram(A: Matrix) -> np.ndarray:
    """A'A or AA', whichever is smaller; they have the same positive eigenvalues."""
    tall = A.shape[0] >= A.shape[1]
    if isinstance(A, np.ndarray):
        spend(A.size * (min(A.shape) + 1) / 2)  # BLAS forms one triangle
        return A.T @ A if tall else A @ A.T
    left, right = (transposed(A), A) if tall else (A, transposed(A))
    lengths = np.subtract(right.indptr[1:], right.indptr[:-1], dtype=float)
    spend(float(lengths @ lengths))  # every pair of entries in a row
    return dense_product(left, right)


def squared_norm(A: Matrix) -> float:
    """|A|_2^2: directly for a small matrix, by Lanczos for a large one."""
    size = min(A.shape)
    if size <= 200:
        return float(gram_eigenvalues(A)[-1])
    if not squared_row_norms(A).any():
        return 0.0
    At, times = (A.T, np.matmul) if isinstance(A, np.ndarray) else (transposed(A), product)
    tall, wide = (A, At) if A.shape[1] == size else (At, A)
    per_step = 2 * one_pass(A) + 2 * LANCZOS_VECTORS * size

    def times_gram(v: np.ndarray) -> np.ndarray:
        spend(per_step)
        return times(wide, times(tall, v))

    operator = LinearOperator((size, size), times_gram, dtype=float)  # pyright: ignore[reportCallIssue]
    start = np.random.default_rng(0).standard_normal(size)
    return float(eigsh(operator, 1, v0=start, tol=1e-10, return_eigenvectors=False)[0])  # pyright: ignore


def floor_of_squared_norm(A: Matrix) -> int:
    """floor(|A|_2^2), at least 1. The guard keeps an exact 56 from being computed as 55.999..."""
    return max(1, int(squared_norm(A) * (1 + 1e-9)))


def gram_eigenvalues(A: Matrix) -> np.ndarray:
    """The squared singular values, in increasing order."""
    if min(A.shape) > LARGEST_GRAM:
        raise InputError(f"the eigenvalues of A'A are computed only up to order {LARGEST_GRAM}")
    size = min(A.shape)
    spend(2 * size**3 / 3)  # the tridiagonal form
    reals, integers, _ = lapack.dsyevr_lwork(size, lower=True)  # what eigvalsh does, without its checks
    values, *_, failed = lapack.dsyevr(gram(A), compute_v=False, lower=True, lwork=int(reals), liwork=integers)
    if failed:
        raise np.linalg.LinAlgError("the eigenvalues of A'A did not converge")
    return values


def smallest_positive_eigenvalue(A: Matrix) -> float:
    """Of A'A, ignoring those that rounding cannot tell from zero; 0 for a zero matrix."""
    values = gram_eigenvalues(A)
    positive = values[values > values[-1] * values.size * np.finfo(float).eps]
    return float(positive[0]) if positive.size else 0.0


def condition_number(A: Matrix) -> float:
    """sigma_max / sigma_min. A large sparse matrix goes through A'A, which resolves it up to about 1e7."""
    if sp.issparse(A) and A.shape[0] * A.shape[1] > 4e6:
        values = gram_eigenvalues(A)
        return float(np.sqrt(values[-1] / values[0])) if values[0] > 0 else np.inf
    return float(np.linalg.cond(A.toarray() if sp.issparse(A) else A))
