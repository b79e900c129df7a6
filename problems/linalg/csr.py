"""Operations on a `Matrix` for a set-up, which is on the clock.

Each of SciPy's sparse operators builds and checks one or two new matrices, and on a small system that takes longer
than the method's steps. These call the compiled routines behind those operators, so the results are the same to the
last bit. The routines are not public in SciPy, and only this file names them.
"""

from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.sparse import _sparsetools  # pyright: ignore[reportAttributeAccessIssue]

from .arrays import Matrix

routines: Any = _sparsetools


def transposed(A: Matrix) -> Matrix:
    """A copy of A' whose rows are contiguous."""
    if isinstance(A, np.ndarray):
        return np.ascontiguousarray(A.T)
    m, n = A.shape
    At = _blank((n, m), A.data.size, A)
    routines.csr_tocsc(m, n, *_arrays(A), *_arrays(At))
    return At


def rows_at(A: Matrix, rows: np.ndarray) -> Matrix:
    """A[rows], for indices that are distinct and in range."""
    if isinstance(A, np.ndarray):
        return A[rows]
    rows = rows.astype(A.indptr.dtype)
    ends = (A.indptr[1:][rows] - A.indptr[rows]).cumsum()
    block = _blank((rows.size, A.shape[1]), ends[-1], A)
    block.indptr[1:] = ends
    routines.csr_row_index(rows.size, rows, *_arrays(A), block.indices, block.data)
    return block


def row_sums(A: Matrix, values: np.ndarray) -> np.ndarray:
    """Of the sparse matrix that has these values in place of A's."""
    sums, one_column = np.zeros(A.shape[0]), np.zeros(values.size, A.indptr.dtype)
    routines.csr_matvec(sums.size, 1, A.indptr, one_column, values, np.ones(1), sums)
    return sums


def product(A: Matrix, x: np.ndarray) -> np.ndarray:
    """Ax for a sparse A and a vector of the right length."""
    y = np.zeros(A.shape[0])
    routines.csr_matvec(*A.shape, *_arrays(A), x, y)
    return y


def dense_product(A: Matrix, B: Matrix) -> np.ndarray:
    """AB as an array, for sparse factors."""
    result = np.zeros((A.shape[0], B.shape[1]))
    stored = _blank(result.shape, routines.csr_matmat_maxnnz(*result.shape, *_arrays(A)[:2], *_arrays(B)[:2]), A)
    routines.csr_matmat(*result.shape, *_arrays(A), *_arrays(B), *_arrays(stored))
    routines.csr_todense(*result.shape, *_arrays(stored), result)
    return result


def sharing(A: Any) -> Matrix:
    """A `csr_array` on the arrays of a valid CSR matrix. Indices of 64 bits are narrowed here, once for all."""
    twin: Any = object.__new__(sp.csr_array)
    twin._shape, twin.maxprint = A.shape, A.maxprint
    index = np.int32 if max(*A.shape, A.data.size) < 2**31 else None
    twin.indptr, twin.indices, twin.data = np.asarray(A.indptr, index), np.asarray(A.indices, index), np.asarray(A.data)
    return twin


def _arrays(A: Matrix) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    return A.indptr, A.indices, A.data


def _blank(shape: tuple[int, ...], entries: int, like: Matrix) -> Matrix:
    """Room for that many entries, with the index type of `like`."""
    A: Any = object.__new__(sp.csr_array)
    index = np.promote_types(like.indptr.dtype, like.indices.dtype)
    A._shape, A.maxprint = shape, like.maxprint
    A.indptr, A.indices, A.data = np.zeros(shape[0] + 1, index), np.empty(entries, index), np.empty(entries)
    return A
