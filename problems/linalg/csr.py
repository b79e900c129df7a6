"""Operations on a `Matrix` for a set-up, which is on the clock.

Each of SciPy's sparse operators builds and checks one or two new matrices, and on a small system that takes longer
than the method's steps. `_Private` calls the compiled routines behind those operators, so the results are the same to
the last bit. Only that class uses names that are not public in SciPy. If it fails on a known case, `_Public` serves.
"""

from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np
import scipy
import scipy.sparse as sp

from .arrays import Matrix


def transposed(A: Matrix) -> Matrix:
    """A copy of A' whose rows are contiguous."""
    return np.ascontiguousarray(A.T) if isinstance(A, np.ndarray) else _operations().transposed(A)


def rows_at(A: Matrix, rows: np.ndarray) -> Matrix:
    """A[rows], for indices that are distinct and in range."""
    return A[rows] if isinstance(A, np.ndarray) else _operations().rows_at(A, rows)


def row_sums(A: Matrix, values: np.ndarray) -> np.ndarray:
    """Of the sparse matrix that has these values in place of A's."""
    one_column = np.zeros(values.size, A.indptr.dtype)
    return _operations().product((A.shape[0], 1), A.indptr, one_column, values, np.ones(1))


def product(A: Matrix, x: np.ndarray) -> np.ndarray:
    """Ax for a sparse A and a vector of the right length."""
    return _operations().product(A.shape, A.indptr, A.indices, A.data, x)


def dense_product(A: Matrix, B: Matrix) -> np.ndarray:
    """AB as an array, for sparse factors."""
    return _operations().dense_product(A, B)


def sharing(A: Any) -> Matrix:
    """A `csr_array` on the arrays of a valid CSR matrix. Indices of 64 bits are narrowed here, once for all."""
    index = np.int32 if max(*A.shape, A.data.size) < 2**31 else None
    return _operations().matrix(A.shape, np.asarray(A.indptr, index), np.asarray(A.indices, index), np.asarray(A.data))


def note() -> str:
    """What a result on a sparse matrix should say, if anything. The first call checks SciPy: make it off the clock."""
    if isinstance(_operations(), _Private):
        return ""
    return f"SciPy {scipy.__version__} lacks a routine that kaczbench calls for speed, so sparse set-ups take longer"


class _Public:
    def matrix(self, shape: tuple[int, ...], indptr: np.ndarray, indices: np.ndarray, data: np.ndarray) -> Matrix:
        return sp.csr_array((data, indices, indptr), shape=shape)

    def transposed(self, A: Matrix) -> Matrix:
        return A.T.tocsr()

    def rows_at(self, A: Matrix, rows: np.ndarray) -> Matrix:
        return A[rows]

    def product(self, shape: tuple[int, ...], indptr: Any, indices: Any, data: Any, x: np.ndarray) -> np.ndarray:
        return self.matrix(shape, indptr, indices, data) @ x

    def dense_product(self, A: Matrix, B: Matrix) -> np.ndarray:
        return (A @ B).toarray()


class _Private:
    def __init__(self) -> None:
        from scipy.sparse import _sparsetools  # pyright: ignore[reportAttributeAccessIssue]

        self.routines: Any = _sparsetools

    def matrix(self, shape: tuple[int, ...], indptr: np.ndarray, indices: np.ndarray, data: np.ndarray) -> Matrix:
        A: Any = object.__new__(sp.csr_array)
        A._shape, A.maxprint, A.indptr, A.indices, A.data = shape, 50, indptr, indices, data
        return A

    def transposed(self, A: Matrix) -> Matrix:
        m, n = A.shape
        At = self._blank((n, m), A.data.size, A)
        self.routines.csr_tocsc(m, n, *_arrays(A), *_arrays(At))
        return At

    def rows_at(self, A: Matrix, rows: np.ndarray) -> Matrix:
        rows = rows.astype(A.indptr.dtype)
        ends = (A.indptr[1:][rows] - A.indptr[rows]).cumsum()
        block = self._blank((rows.size, A.shape[1]), ends[-1], A)
        block.indptr[1:] = ends
        self.routines.csr_row_index(rows.size, rows, *_arrays(A), block.indices, block.data)
        return block

    def product(self, shape: tuple[int, ...], indptr: Any, indices: Any, data: Any, x: np.ndarray) -> np.ndarray:
        self.routines.csr_matvec(*shape, indptr, indices, data, x, y := np.zeros(shape[0]))
        return y

    def dense_product(self, A: Matrix, B: Matrix) -> np.ndarray:
        shape = A.shape[0], B.shape[1]
        stored = self._blank(shape, self.routines.csr_matmat_maxnnz(*shape, *_arrays(A)[:2], *_arrays(B)[:2]), A)
        self.routines.csr_matmat(*shape, *_arrays(A), *_arrays(B), *_arrays(stored))
        self.routines.csr_todense(*shape, *_arrays(stored), result := np.zeros(shape))
        return result

    def _blank(self, shape: tuple[int, ...], entries: int, like: Matrix) -> Matrix:
        """Room for that many entries, with the index type of `like`."""
        index = np.promote_types(like.indptr.dtype, like.indices.dtype)
        return self.matrix(shape, np.zeros(shape[0] + 1, index), np.empty(entries, index), np.empty(entries))


@cache
def _operations() -> _Private | _Public:
    with suppress(Exception):  # a name that has moved can fail in any way
        private, D = _Private(), np.array([[1.0, 0, 2], [0, 3, 4]])
        A = private.matrix(D.shape, *_arrays(sp.csr_array(D)))
        At = private.transposed(A)
        if (
            np.array_equal(_arrays(At)[1:], ([0, 1, 0, 1], [1, 3, 2, 4]))  # before any routine follows its indices
            and np.array_equal(private.dense_product(A, At), [[5, 8], [8, 25]])
            and np.array_equal(private.product(D.shape, *_arrays(A), D[0]), [5, 8])
            and np.array_equal(_arrays(private.rows_at(A, np.array([1])))[1:], ([1, 2], [3, 4]))
            and np.array_equal(At.T.toarray(), D)
        ):
            return private
    return _Public()


def _arrays(A: Matrix) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    return A.indptr, A.indices, A.data
