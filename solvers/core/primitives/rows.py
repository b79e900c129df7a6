"""Row primitives for dense and sparse matrices, so that each method is written once.

Column methods use the same primitives on the transpose. `dot` and `axpy` work in plain Python too.
"""

from typing import Any, NamedTuple

import numpy as np

from ....problems.linalg.arrays import Matrix, frozen
from ....problems.linalg.csr import transposed as transposed
from ....problems.linalg.work import one_pass, spend
from ..compiling.compiler import when
from ..compiling.internals import prefetch

TINY = float(np.finfo(float).tiny)


class CSR(NamedTuple):
    """Indices are unsigned, which spares every access the test for a negative one."""

    data: np.ndarray
    indices: np.ndarray
    indptr: np.ndarray


Rows = Any  # a 2-D array or a CSR
Point = Any  # a 1-D array, or a point with momentum


def rows_of(A: Matrix) -> Rows:
    """Give a matrix the form that `dot` and `axpy` take, so that one step serves dense and sparse.

    Parameters
    ----------
    A : ndarray or csr_array
        As a method's set-up gets it.

    Returns
    -------
    rows
        What compiled code can read. The entries are not copied.

    Examples
    --------
    >>> import numpy as np, scipy.sparse as sp
    >>> from kaczbench.solvers import dot, rows_of
    >>> float(dot(rows_of(sp.csr_array([[0.0, 2.0]])), 0, np.ones(2)))
    2.0
    """
    if isinstance(A, np.ndarray):
        return A
    indices = A.indices.astype(np.int32, copy=False).view(np.uint32)
    return CSR(A.data, indices, A.indptr.astype(np.uint64))


def frozen_rows(A: Matrix | CSR) -> Rows:
    """As `rows_of`, but read-only whether A is or not, as numba would compile the two apart."""
    if isinstance(A, np.ndarray):
        return frozen(A)
    return CSR(*map(frozen, A if isinstance(A, CSR) else rows_of(A)))


def reciprocal(values: np.ndarray) -> np.ndarray:
    """1 / values, with 0 for 0: a step along a zero row goes nowhere."""
    return np.divide(1.0, values, out=np.zeros(values.shape), where=values > TINY)


def first_residual(A: Matrix, b: np.ndarray, x: np.ndarray) -> np.ndarray:
    """b - Ax as a new array. From x = 0 it takes no product."""
    if not np.count_nonzero(x):
        return b.copy()
    spend(one_pass(A))
    return b - A @ x


def at(x: Point, j: int) -> float:
    """x_j"""
    raise NotImplementedError


def dot(A: Rows, i: int, x: Point) -> float:
    """Multiply row i of A by x.

    Parameters
    ----------
    A : rows
        From `rows_of`.
    i : int
        The row.
    x : (n,) ndarray
        The point.

    Returns
    -------
    float
        The inner product.

    Examples
    --------
    >>> import numpy as np
    >>> from kaczbench.solvers import dot
    >>> float(dot(np.array([[1.0, 2.0]]), 0, np.ones(2)))
    3.0
    """
    columns, entries = _row(A, i)
    return entries @ x[columns]


def axpy(A: Rows, i: int, step: float, x: np.ndarray) -> None:
    """Add a multiple of row i of A to x, in place.

    Parameters
    ----------
    A : rows
        From `rows_of`.
    i : int
        The row.
    step : float
        The multiple.
    x : (n,) ndarray
        The point, which is changed.

    Examples
    --------
    >>> import numpy as np
    >>> from kaczbench.solvers import axpy
    >>> x = np.zeros(2)
    >>> axpy(np.array([[1.0, 2.0]]), 0, 0.5, x)
    >>> x
    array([0.5, 1. ])
    """
    columns, entries = _row(A, i)
    x[columns] += step * entries


def _row(A: Any, i: int) -> tuple[Any, np.ndarray]:
    if isinstance(A, np.ndarray):
        return slice(None), A[i]
    stored = slice(A.indptr[:-1][i], A.indptr[1:][i])
    return A.indices[stored], A.data[stored]


def inner(A: Rows, i: int, k: int, zeros: np.ndarray) -> float:
    """a_i'a_k, given a workspace of n zeros"""
    raise NotImplementedError


def residuals(A: Rows, b: np.ndarray, x: Point, rows: np.ndarray, r: np.ndarray) -> None:
    """r[k] = a_i'x - b_i for the k-th index i in `rows`"""
    raise NotImplementedError


@when(at, x=np.ndarray)
def _(x: Point, j: int) -> float:
    return x[j]


@when(dot, A=np.ndarray, reorder=True)
def _(A: Rows, i: int, x: Point) -> float:
    total = 0.0
    for j in range(A.shape[1]):
        total += A[i, j] * at(x, j)
    return total


@when(dot, A=CSR)
def _(A: Rows, i: int, x: Point) -> float:
    total = 0.0
    for p in range(A.indptr[i], A.indptr[i + 1]):
        total += A.data[p] * at(x, A.indices[p])
    return total


@when(axpy, A=np.ndarray, reorder=True)
def _(A: Rows, i: int, step: float, x: np.ndarray) -> None:
    for j in range(A.shape[1]):
        x[j] += step * A[i, j]


@when(axpy, A=CSR)
def _(A: Rows, i: int, step: float, x: np.ndarray) -> None:
    for p in range(A.indptr[i], A.indptr[i + 1]):
        x[A.indices[p]] += step * A.data[p]


@when(inner, A=np.ndarray)
def _(A: Rows, i: int, k: int, zeros: np.ndarray) -> float:
    return dot(A, i, A[k])


@when(inner, A=CSR)
def _(A: Rows, i: int, k: int, zeros: np.ndarray) -> float:
    axpy(A, k, 1.0, zeros)
    product = dot(A, i, zeros)
    axpy(A, k, -1.0, zeros)  # exactly zero again
    return product


@when(residuals, A=np.ndarray, reorder=True)
def _(A: Rows, b: np.ndarray, x: Point, rows: np.ndarray, r: np.ndarray) -> None:
    # Four rows at a time, as BLAS does: they share the loads of x and wait for memory together.
    rest = rows.size - rows.size % 4
    for k in range(0, rest, 4):
        i0, i1, i2, i3 = rows[k], rows[k + 1], rows[k + 2], rows[k + 3]
        for i in rows[k + 4 : k + 8]:  # the processor cannot guess where sampled rows start
            for j in range(0, min(A.shape[1], 64), 8):
                prefetch(A, i * A.shape[1] + j)
        s0 = s1 = s2 = s3 = 0.0
        for j in range(A.shape[1]):
            xj = at(x, j)
            s0 += A[i0, j] * xj
            s1 += A[i1, j] * xj
            s2 += A[i2, j] * xj
            s3 += A[i3, j] * xj
        r[k], r[k + 1], r[k + 2], r[k + 3] = s0, s1, s2, s3
    for k in range(rest, rows.size):
        r[k] = dot(A, rows[k], x)
    for k in range(rows.size):
        r[k] -= b[rows[k]]


@when(residuals, A=CSR)
def _(A: Rows, b: np.ndarray, x: Point, rows: np.ndarray, r: np.ndarray) -> None:
    for k in range(rows.size):
        ahead = A.indptr[rows[min(k + 4, rows.size - 1)]]
        prefetch(A.data, ahead)
        prefetch(A.indices, ahead)
        r[k] = dot(A, rows[k], x) - b[rows[k]]
