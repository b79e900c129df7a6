"""Gram matrices of chosen rows, formed without a copy of A. Only the upper triangle is filled."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.linalg

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.csr import rows_at
from ...problems.linalg.work import spend
from ..core.compiling.compiler import Entry
from ..core.compiling.internals import multiply_adds_so_far
from ..core.primitives.rows import CSR
from ..core.primitives.sweeps import EVERY_ROW, NONE, Sweeps
from . import prices

blas: Any = scipy.linalg.blas
lapack: Any = scipy.linalg.lapack
CHUNK = 2**15  # entries that are copied at a time


def stride(count: int) -> int:
    """Its multiples visit 0, ..., count - 1 once each, evenly spread at every stage, whatever period the data has."""
    step = int(0.618034 * count)
    while math.gcd(step, count) > 1:
        step += 1
    return step


def sample_size(A: Matrix, per_column: int) -> int:
    """That many rows for each column, and ten times as many entries; or all."""
    m, n = A.shape
    return min(int(per_column * n * max(1, min(n, 10) * m / max(A.size, 1))) + 16, m)


def sample(A: Matrix, per_column: int) -> np.ndarray:
    m = A.shape[0]
    return np.sort(np.arange(sample_size(A, per_column)) * stride(m) % m).astype(np.uint32)


def price(A: Matrix, count: int) -> float:
    """Of the Gram matrix of that many rows, with its factor."""
    return min(_prices(A, count)) + prices.cholesky(A.shape[1])


def _prices(A: Matrix, count: int) -> tuple[float, float]:
    """By BLAS, and entry by entry."""
    m, n = A.shape
    if isinstance(A, np.ndarray):
        return prices.dense_gram(count, n), math.inf
    length = A.data.size / m
    return prices.dense_gram(count, n) + count * n, count * (10 + length * (4 + prices.SCATTERED * length / 2))


def gram(sweeps: Sweeps, rows: np.ndarray = EVERY_ROW, weights: np.ndarray = NONE) -> np.ndarray:
    """A'WA on these rows. `weights` has one entry for each of them."""
    A, n, count = sweeps.A, sweeps.n, rows.size or sweeps.m
    G, (by_blas, by_entries) = np.zeros((n, n)), _prices(A, count)
    if by_entries < by_blas:
        _add_products(sweeps.rows, rows, weights, count, G)
        return G
    spend(count * n * (n + 1) / 2)
    for block in _dense_blocks(A, rows, weights):
        blas.dsyrk(1.0, block.T, 1.0, G.T, lower=True, overwrite_c=True)
    return G


def diagonal(sweeps: Sweeps, rows: np.ndarray = EVERY_ROW, weights: np.ndarray = NONE) -> np.ndarray:
    """That of `gram`, made `positive`."""
    squares = np.zeros((1, sweeps.n))
    if isinstance(sweeps.A, np.ndarray):
        for block in _dense_blocks(sweeps.A, rows, weights):
            squares += np.einsum("ij,ij->j", block, block)
            spend(block.size)
    else:
        _add_products(sweeps.rows, rows, weights, rows.size or sweeps.m, squares)
    return positive(squares[0])


def shifted_factor(G: np.ndarray) -> np.ndarray:
    """U with U'U = G, after its diagonal has grown by a hair, so that G may be singular."""
    squares, shift = positive(G.diagonal()), 1e-14
    while True:
        np.fill_diagonal(G, squares * (1 + shift))
        L, failed = lapack.dpotrf(G.T, lower=True, clean=False)
        spend(len(G) ** 3 / 6)
        if not failed or shift > 1:
            return L.T
        shift *= 100


def positive(squares: np.ndarray) -> np.ndarray:
    """With 1 / 0 in mind: a zero becomes the least of the others."""
    filled = squares > 1e-290
    return np.where(filled, squares, squares[filled].min() if filled.any() else 1.0)


def _dense_blocks(A: Matrix, rows: np.ndarray, weights: np.ndarray) -> Iterator[np.ndarray]:
    if isinstance(A, np.ndarray) and not rows.size and not weights.size:
        yield A
        return
    rows, size = rows if rows.size else np.arange(A.shape[0]), max(CHUNK // A.shape[1], 128)
    for first in range(0, rows.size, size):
        block = rows_at(A, rows[first : first + size])
        block = block if isinstance(block, np.ndarray) else block.toarray()
        if weights.size:
            block *= np.sqrt(weights[first : first + size, None])
        yield block


@Entry
def _add_products(A: CSR, rows: np.ndarray, weights: np.ndarray, count: int, G: np.ndarray) -> tuple[int]:
    """A G of one row takes the diagonal."""
    for k in range(count):
        i = np.uint32(rows[k] if rows.size else k)
        weight, end = weights[k] if weights.size else 1.0, A.indptr[i + 1]
        for p in range(A.indptr[i], end):
            j, scaled = A.indices[p], weight * A.data[p]
            if len(G) == 1:
                G[0, j] += scaled * A.data[p]
            else:
                for q in range(p, end):
                    G[j, A.indices[q]] += scaled * A.data[q]
    return (multiply_adds_so_far(),)
