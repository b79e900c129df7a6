"""The factorisation of a Gram matrix MM', dense or sparse, regular or singular."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from ...problems.system import Matrix
from .direct import EPSILON, require

Inverse = Callable[[np.ndarray], np.ndarray]

lapack: Any = scipy.linalg.lapack
SMALL = 300  # up to this order a dense factor takes less time than the search for a sparse one
SPARSE_COST = 20  # of a sparse multiply-add, in dense ones
SUSPECT = 1e-9  # a pivot below this share of its diagonal entry may be a zero, rounded
SHIFT = 1e-10  # of a singular sparse matrix, as a share of its largest entry


def gram_inverse(M: Matrix, seconds: float) -> Inverse:
    """The function v -> (MM')^+ v."""
    order, length = M.shape
    what = f"a Gram matrix of order {order}"
    if sp.issparse(M) and SPARSE_COST * M.nnz > 2 * order * length:  # so full that BLAS is faster
        require(what, entries=order * length, work=0, seconds=seconds)
        M = M.toarray()
    if isinstance(M, np.ndarray):
        require(what, entries=3 * order**2, work=order**2 * (length / 2 + order / 6), seconds=seconds)
        return _dense(M @ M.T, length)
    counts = (np.diff(M.indptr) if M.format == "csc" else np.bincount(M.indices)).astype(float)
    products = float(counts @ counts)
    require(what, entries=2 * min(products, order**2), work=SPARSE_COST * products, seconds=seconds)
    G = M @ M.T
    if order > SMALL:
        widths = _envelope(G)
        if SPARSE_COST * (widths @ widths) / 2 < order**3 / 6:
            require(what, entries=3 * widths.sum(), work=0, seconds=seconds)
            return _sparse(sp.csc_array(G))
    require(what, entries=3 * order**2, work=order**3 / 6, seconds=seconds)
    return _dense(G.toarray(order="F").T, length)


def _envelope(G: Matrix) -> np.ndarray:
    """How far each row reaches left of the diagonal in a banded order: an estimate from above of a sparse factor."""
    place = np.argsort(reverse_cuthill_mckee(G, symmetric_mode=True))
    filled = np.diff(G.indptr) > 0
    return (place[filled] - np.minimum.reduceat(place[G.indices], G.indptr[:-1][filled])).astype(float)


def _dense(G: np.ndarray, terms: int) -> Inverse:
    L, failed = lapack.dpotrf(G.T, lower=True, clean=False)
    if failed or np.any(L.diagonal() ** 2 <= SUSPECT * G.diagonal()):
        return _pivoted(G, terms)
    return lambda v: lapack.dpotrs(L, v, lower=True)[0]


def _pivoted(G: np.ndarray, terms: int) -> Inverse:
    """Pivoting reveals the rank and the null space, which is taken out before and after the solve."""
    L, pivots, rank, _ = lapack.dpstrf(G.T, terms * EPSILON * G.diagonal().max(), lower=True, overwrite_a=True)
    if rank == 0:
        return np.zeros_like
    basic, free, L11 = pivots[:rank] - 1, pivots[rank:] - 1, np.asfortranarray(L[:rank, :rank])
    null = np.zeros((len(G), free.size))
    null[basic] = -scipy.linalg.solve_triangular(L11, L[rank:, :rank].T, "T", lower=True, check_finite=False)
    null[free, np.arange(free.size)] = 1.0
    null = np.linalg.qr(null)[0]

    def inverse(v: np.ndarray) -> np.ndarray:
        y = np.zeros_like(v)
        y[basic] = lapack.dpotrs(L11, (v - null @ (null.T @ v))[basic], lower=True)[0]
        return y - null @ (null.T @ y)

    return inverse


def _sparse(G: Matrix) -> Inverse:
    """SciPy has no sparse Cholesky, but SuperLU without pivoting makes the same factor twice over."""

    def factor(matrix: Matrix) -> Any:
        return splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})

    diagonal = G.diagonal()
    with suppress(RuntimeError):  # a pivot of exactly zero
        LU = factor(G)
        if np.all(LU.U.diagonal()[LU.perm_c] > SUSPECT * diagonal):
            return LU.solve
    shifted = factor(G + SHIFT * (diagonal.max() or 1.0) * sp.eye_array(diagonal.size, format="csc"))
    return shifted.solve
