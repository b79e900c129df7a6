"""A workspace g in which rows are summed, such as a block's A'r.

It is a matrix of one row, so the row primitives read it.
"""

from typing import Any, NamedTuple

import numpy as np

from ....problems.linalg.arrays import Matrix
from ..compiling.compiler import kernel, when
from .rows import CSR, Rows, axpy, dot


class Direction(NamedTuple):
    row: Rows
    slot: np.ndarray  # for a sparse row: where column j is stored, if it is
    violated: np.ndarray  # workspace: the rows being summed


def is_wide(A: Matrix, rows: float) -> bool:
    """Whether a pass over all n columns would cost more than a step that reads this many rows."""
    m, n = A.shape
    return not isinstance(A, np.ndarray) and n > 500 + 8 * rows * A.nnz / m


def direction(A: Matrix, rows: int) -> Direction:
    """A workspace for sums of up to `rows` rows of A."""
    n, violated = A.shape[1], np.zeros(rows, np.uint32)
    if is_wide(A, rows):
        return Direction(empty_sparse_row(n), np.zeros(n, np.uint32), violated)
    return Direction(np.zeros((1, n)), np.zeros(0, np.uint32), violated)


def empty_sparse_row(n: int) -> CSR:
    return CSR(np.zeros(n), np.zeros(n, np.uint32), np.zeros(2, np.uint64))


@kernel
def gather(A: Rows, rows: np.ndarray, r: np.ndarray, g: Direction) -> float:
    """g = A[rows]' r+, the sum of the violated rows weighted by their violation. Returns |r+|^2, and overwrites r."""
    count, total = 0, 0.0
    for k in range(rows.size):  # no branch: about half the rows are violated, so it would be mispredicted
        violation = max(r[k], 0.0)
        g.violated[count], r[count] = rows[k], violation
        count, total = count + (violation > 0), total + violation * violation
    _combine(A, g.violated[:count], r, g.row, g.slot)
    return total


def _combine(A: Rows, rows: np.ndarray, weights: np.ndarray, row: Rows, slot: np.ndarray) -> None:
    """row = A[rows]' weights"""
    raise NotImplementedError


@when(_combine, A=np.ndarray, reorder=True)
def _(A: Rows, rows: np.ndarray, weights: np.ndarray, row: Rows, slot: np.ndarray) -> None:
    for j in range(row.shape[1]):
        row[0, j] = 0.0
    rest = rows.size - rows.size % 4
    for k in range(0, rest, 4):  # four rows for each store
        i0, i1, i2, i3 = rows[k], rows[k + 1], rows[k + 2], rows[k + 3]
        w0, w1, w2, w3 = weights[k], weights[k + 1], weights[k + 2], weights[k + 3]
        for j in range(A.shape[1]):
            row[0, j] += w0 * A[i0, j] + w1 * A[i1, j] + w2 * A[i2, j] + w3 * A[i3, j]
    for k in range(rest, rows.size):
        axpy(A, rows[k], weights[k], row[0])


@when(_combine, A=CSR, row=np.ndarray)
def _(A: Rows, rows: np.ndarray, weights: np.ndarray, row: Rows, slot: np.ndarray) -> None:
    for j in range(row.shape[1]):
        row[0, j] = 0.0
    for k in range(rows.size):
        axpy(A, rows[k], weights[k], row[0])


@when(_combine, A=CSR, row=CSR)
def _(A: Rows, rows: np.ndarray, weights: np.ndarray, row: Rows, slot: np.ndarray) -> None:
    row.indptr[1] = 0
    for k in range(rows.size):
        add_row(A, rows[k], weights[k], row, slot)


@kernel
def add_row(A: CSR, i: int, weight: float, row: CSR, slot: np.ndarray) -> None:
    """row += weight * a_i"""
    for p in range(A.indptr[i], A.indptr[i + 1]):
        j = A.indices[p]
        if not holds(row, slot, j):
            slot[j] = row.indptr[1]
            row.indices[slot[j]], row.data[slot[j]] = j, 0.0
            row.indptr[1] += 1
        row.data[slot[j]] += weight * A.data[p]


@kernel
def holds(row: CSR, slot: np.ndarray, j: int) -> bool:
    """Whether column j is stored. A slot counts only if it points back, so clearing costs nothing."""
    return slot[j] < row.indptr[1] and row.indices[slot[j]] == j


def squared_length(row: Rows) -> float:
    """|g|^2"""
    raise NotImplementedError


@when(squared_length, row=np.ndarray)
def _(row: Any) -> float:
    return dot(row, 0, row[0])


@when(squared_length, row=CSR)
def _(row: Any) -> float:
    total = 0.0
    for p in range(row.indptr[1]):
        total += row.data[p] * row.data[p]
    return total
