"""How a greedy method keeps its residual: a step of t along row i of A adds t times row i of AA' to it.

In a sparse matrix with short columns that row is never formed: the step goes through the columns that it touches.
Otherwise the row is computed when first needed, and kept if AA' fits. BLAS makes the whole of a dense AA' for the
price of a fraction of its rows, so that is done once the run has spent as much, or at once if it is sure to.
"""

from typing import NamedTuple

import numpy as np

from ....problems.linalg.arrays import Matrix, entries
from ..compiling.compiler import kernel, when
from .blas import times_transpose
from .ranking import UNRANKED, Ranking, change
from .rows import CSR, Rows, axpy, residuals, rows_of, transposed

MOST_KEPT = 8000**2  # entries of AA', unless A itself has more. Fixed, so that the work is the same on any machine


class Gram(NamedTuple):
    A: Rows
    At: Rows  # read only if sparse
    shape: np.ndarray
    rows: np.ndarray  # 0, ..., m - 1
    zeros: np.ndarray  # (m,)
    kept: np.ndarray  # (m, m), written from the top as needed; or a workspace of one row; or none, for short columns
    slot: np.ndarray  # row i of AA' is kept[slot[i]], unless that is -1
    used: np.ndarray  # one number: the rows of `kept` that are taken
    patience: int  # the rows to compute one by one, before the whole
    worth: float  # the rows that can be added to a residual for the price of computing it afresh


def single_steps(A: Matrix) -> int:
    """The least to expect of a method that moves along one row at a time: twice the rank."""
    return 2 * min(A.shape)


def gram_of(A: Matrix, least_steps: int) -> Gram:
    """For a run that can be expected to take at least that many steps."""
    m, n = A.shape
    rows = rows_of(A)
    height = m if m * m <= max(MOST_KEPT, entries(A).size) else 1
    if isinstance(A, np.ndarray):
        price = 1 + int(m * (0.12 + 8 / n))  # in rows: the arithmetic, and the writing to fresh memory
        at_once = height == m and price <= least_steps
        columns, patience, worth = rows, 0 if at_once else price, float(n * at_once)
    else:
        At = transposed(A)
        lengths = np.diff(At.indptr).astype(float)
        touched = max(float(lengths @ lengths) / m, 1.0)  # by a mean step
        height *= touched >= m / 4
        columns, patience, worth = rows_of(At), m, (A.nnz + m) / (m if height == m else 4 * touched)
    store = (np.empty((height, m)), np.full(m, -1), np.zeros(1, int))
    constants = (np.array(A.shape, np.int64), np.arange(m, dtype=np.uint32), np.zeros(m))
    return Gram(rows, columns, *constants, *store, patience, worth)


@kernel
def follow(G: Gram, i: int, t: float, k: Ranking) -> None:
    """r += t A a_i"""
    if G.kept.size == 0:
        _scatter(G.A, G.At, i, t, k)
    else:
        axpy(G.kept, G.slot[i] if G.slot[i] >= 0 else _compute(G, i), t, k.r)
        k.phase[0] = max(k.phase[0], UNRANKED)


@kernel
def _compute(G: Gram, i: int) -> int:
    """Put row i of AA' in `kept`, and return its place."""
    place = G.used[0]
    if place == G.patience and _whole(G.A, G):
        return i
    _row(G.A, G, i, G.kept[place])
    if G.kept.shape[0] == G.slot.size:
        G.slot[i], G.used[0] = place, place + 1
    return place


def _scatter(A: Rows, At: Rows, i: int, t: float, k: Ranking) -> None:
    """r += t A a_i, an entry at a time"""
    raise NotImplementedError


def _row(A: Rows, G: Gram, i: int, row: np.ndarray) -> None:
    """row = A a_i"""
    raise NotImplementedError


def _whole(A: Rows, G: Gram) -> bool:
    """Compute all of AA', if that is cheaper than row by row."""
    raise NotImplementedError


@when(_scatter, A=np.ndarray)
def _(A: Rows, At: Rows, i: int, t: float, k: Ranking) -> None:
    pass


@when(_scatter, A=CSR)
def _(A: Rows, At: Rows, i: int, t: float, k: Ranking) -> None:
    for p in range(A.indptr[i], A.indptr[i + 1]):
        j, weight = A.indices[p], t * A.data[p]
        for q in range(At.indptr[j], At.indptr[j + 1]):
            change(k, At.indices[q], weight * At.data[q])


@when(_row, A=np.ndarray)
def _(A: Rows, G: Gram, i: int, row: np.ndarray) -> None:
    residuals(A, G.zeros, A[i], G.rows, row)


@when(_row, A=CSR)
def _(A: Rows, G: Gram, i: int, row: np.ndarray) -> None:
    for j in range(row.size):
        row[j] = 0.0
    for p in range(A.indptr[i], A.indptr[i + 1]):
        axpy(G.At, A.indices[p], A.data[p], row)


@when(_whole, A=np.ndarray)
def _(A: Rows, G: Gram) -> bool:
    times_transpose(A, G.shape, G.kept)
    for i in range(G.slot.size):
        G.slot[i] = i
    return True


@when(_whole, A=CSR)
def _(A: Rows, G: Gram) -> bool:
    return False
