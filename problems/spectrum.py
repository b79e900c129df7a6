"""Norms and singular values, without making a large sparse matrix dense."""

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from scipy.sparse.linalg import LinearOperator, eigsh

from .errors import InputError
from .system import Matrix

LARGEST_GRAM = 8000


def squared_row_norms(A: Matrix) -> np.ndarray:
    if isinstance(A, np.ndarray):
        return np.einsum("ij,ij->i", A, A)
    return sp.csr_array((A.data**2, A.indices, A.indptr), shape=A.shape) @ np.ones(A.shape[1])


def gram(A: Matrix) -> np.ndarray:
    """A'A or AA', whichever is smaller; they have the same positive eigenvalues."""
    product = A.T @ A if A.shape[0] >= A.shape[1] else A @ A.T
    return product.toarray() if sp.issparse(product) else product


def squared_norm(A: Matrix) -> float:
    """|A|_2^2: directly for a small matrix, by Lanczos for a large one."""
    size = min(A.shape)
    if size <= 200:
        return float(scipy.linalg.eigvalsh(gram(A), check_finite=False)[-1])
    if not squared_row_norms(A).any():
        return 0.0
    tall, wide = (A, A.T) if A.shape[1] == size else (A.T, A)
    operator = LinearOperator((size, size), lambda v: wide @ (tall @ v))  # pyright: ignore[reportCallIssue]
    start = np.random.default_rng(0).standard_normal(size)
    return float(eigsh(operator, 1, v0=start, tol=1e-10, return_eigenvectors=False)[0])  # pyright: ignore


def floor_of_squared_norm(A: Matrix) -> int:
    """floor(|A|_2^2), at least 1. The guard keeps an exact 56 from being computed as 55.999..."""
    return max(1, int(squared_norm(A) * (1 + 1e-9)))


def gram_eigenvalues(A: Matrix) -> np.ndarray:
    """The squared singular values, in increasing order."""
    if min(A.shape) > LARGEST_GRAM:
        raise InputError(f"the eigenvalues of A'A are computed only up to order {LARGEST_GRAM}")
    return scipy.linalg.eigvalsh(gram(A), overwrite_a=True, check_finite=False)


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
