"""The factorisation of the smaller of A'A and AA', dense or sparse, regular or singular."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.spectrum import gram
from ...problems.linalg.work import spend
from .direct import EPSILON, require

Inverse = Callable[[np.ndarray], np.ndarray]

lapack: Any = scipy.linalg.lapack
SMALL = 300  # up to this order a dense factor takes less time than the search for a sparse one
SPARSE_COST = 20  # of a sparse multiply-add, in dense ones
SUSPECT = 1e-9  # a pivot below this share of its diagonal entry may be a zero, rounded
SHIFT = 1e-10  # of a singular sparse matrix, as a share of its largest entry


def gram_inverse(A: Matrix, seconds: float) -> Inverse:
    """The function v -> G^+ v, where G is A'A unless A is wide."""
    order, length = sorted(A.shape)
    afford = partial(require, f"a Gram matrix of order {order}", seconds=seconds)
    if isinstance(A, np.ndarray) or 2 * order * length < SPARSE_COST * A.nnz:  # so full that BLAS is faster
        copy = order * length * sp.issparse(A)
        afford(entries=copy + 3 * order**2, work=order**2 * (length / 2 + order / 6))
        return dense_inverse(gram(A if isinstance(A, np.ndarray) else A.toarray()), length)
    if order <= SMALL:
        return dense_inverse(gram(A), length)
    tall = A if A.shape[1] == order else A.T.tocsr()
    products = float(np.sum(np.diff(tall.indptr).astype(float) ** 2))
    afford(entries=2 * min(products, order**2), work=SPARSE_COST * products)
    G = tall.T @ tall
    spend(products)
    widths = envelope(G)
    if SPARSE_COST * (widths @ widths) / 2 < order**3 / 6:
        afford(entries=3 * widths.sum(), work=0)  # the true factor may be far smaller, so time is not judged
        return sparse_inverse(G)
    afford(entries=3 * order**2, work=order**3 / 6)
    return dense_inverse(G.toarray(order="F").T, length)


def envelope(G: Matrix) -> np.ndarray:
    """How far each row reaches left of the diagonal in a banded order: an estimate from above of a sparse factor."""
    place = np.argsort(reverse_cuthill_mckee(G, symmetric_mode=True))
    filled = np.diff(G.indptr) > 0
    return (place[filled] - np.minimum.reduceat(place[G.indices], G.indptr[:-1][filled])).astype(float)


def dense_inverse(G: np.ndarray, terms: int) -> Inverse:
    L, failed = lapack.dpotrf(G.T, lower=True, clean=False)
    spend((failed or len(G)) ** 3 / 6)
    if failed or np.any(L.diagonal() ** 2 <= SUSPECT * G.diagonal()):
        return _pivoted(G, terms)
    return billed(lambda v: lapack.dpotrs(L, v, lower=True)[0], G.size)


def _pivoted(G: np.ndarray, terms: int) -> Inverse:
    """Pivoting reveals the rank and the null space, which is taken out before and after the solve."""
    L, pivots, rank, _ = lapack.dpstrf(G.T, terms * EPSILON * G.diagonal().max(), lower=True, overwrite_a=True)
    if rank == 0:
        return np.zeros_like
    basic, free, L11 = pivots[:rank] - 1, pivots[rank:] - 1, np.asfortranarray(L[:rank, :rank])
    null = np.zeros((len(G), free.size))
    null[basic] = -scipy.linalg.solve_triangular(L11, L[rank:, :rank].T, trans=1, lower=True, check_finite=False)
    null[free, np.arange(free.size)] = 1.0
    null = np.linalg.qr(null)[0]
    spend((len(G) ** 3 - free.size**3) / 6 + rank**2 * free.size / 2 + 2 * null.size * free.size)

    def inverse(v: np.ndarray) -> np.ndarray:
        y = np.zeros_like(v)
        y[basic] = lapack.dpotrs(L11, (v - null @ (null.T @ v))[basic], lower=True)[0]
        return y - null @ (null.T @ y)

    return billed(inverse, rank**2 + 4 * null.size)


def sparse_inverse(G: Matrix) -> Inverse:
    """A singular G is shifted a little, which refinement then makes up for."""
    diagonal = G.diagonal()
    with suppress(RuntimeError):  # a pivot of exactly zero
        inverse, pivots = _superlu(G)
        if np.all(pivots > SUSPECT * diagonal):
            return inverse
    return _superlu(G + SHIFT * (diagonal.max() or 1.0) * sp.eye_array(diagonal.size))[0]


def _superlu(G: Matrix) -> tuple[Inverse, np.ndarray]:
    """SciPy has no sparse Cholesky, but LU without pivoting makes the same factor twice over. Also the pivots."""
    LU: Any = splu(sp.csc_array(G), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    U = LU.U
    spend(float(np.sum(np.bincount(U.indices) ** 2)))
    return billed(LU.solve, 2 * U.nnz), U.diagonal()[LU.perm_c]


def billed(inverse: Inverse, multiply_adds: float) -> Inverse:
    def apply(v: np.ndarray) -> np.ndarray:
        spend(multiply_adds)
        return inverse(v)

    return apply
