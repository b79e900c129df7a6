"""Rows of a matrix, dense or sparse, that a step only multiplies by: they are read in place, never copied."""

import operator
from typing import Any, NamedTuple

import numpy as np
from numba.core import types
from numba.extending import overload

from ..core.compiling.compiler import kernel, unbilled
from ..core.primitives.rows import CSR, Rows
from .sparse import ByColumns, ByRows, SparseType, flipped
from .typed import by_types, is_a, is_array, is_floats, is_integer, unsupported


class Row(NamedTuple):
    A: Rows
    i: int
    shape: tuple[int]


class Block(NamedTuple):
    A: Rows
    rows: np.ndarray
    shape: tuple[int, int]


class Transposed(NamedTuple):
    block: Block
    shape: tuple[int, int]


@kernel
def within(i: int, count: int) -> int:
    """An index as NumPy reads it, made safe for the row primitives."""
    if not -count <= i < count:
        raise IndexError("index is out of bounds")
    return np.int64(i) + count if i < 0 else np.int64(i)  # pyright: ignore[reportReturnType]


@unbilled
def _all_within(index: Any, count: int) -> np.ndarray:
    """With no exit from the loop, which can so use SIMD."""
    rows, outside = np.empty(len(index), np.uint32), False
    for k in range(rows.size):
        i: Any = np.int64(index[k])
        outside |= (i < -count) | (i >= count)
        rows[k] = i + count if i < 0 else i
    if outside:
        raise IndexError("index is out of bounds")
    return rows


@unbilled
def _span(index: slice, count: int) -> np.ndarray:
    start, stop, step = index.indices(count)
    rows = np.empty(len(range(start, stop, step)), np.uint32)
    for k in range(rows.size):
        rows[k] = start + k * step
    return rows


@by_types
def row_numbers(index: Any, count: Any) -> Any:
    def of_slice(index: Any, count: int) -> np.ndarray:
        return _span(index, count)

    def of_mask(index: Any, count: int) -> np.ndarray:
        if index.size != count:
            raise IndexError("the boolean index does not match the number of rows")
        return np.flatnonzero(index).astype(np.uint32)

    def of_integers(index: Any, count: int) -> np.ndarray:
        return _all_within(index, count)

    if isinstance(index, types.SliceType):
        return of_slice
    if is_array(index, 1) and index.dtype == types.boolean:
        return of_mask
    return of_integers if _picks_rows(index) else None


def _picks_rows(index: Any) -> bool:
    if is_array(index, 1):
        return is_integer(index.dtype) or index.dtype == types.boolean
    return isinstance(index, types.SliceType) or (isinstance(index, types.List) and is_integer(index.dtype))


@by_types
def stored(A: Any) -> Any:
    """What the row primitives take."""
    return (lambda A: A.rows) if isinstance(A, ByRows) else (lambda A: A)


@by_types
def select(A: Any, index: Any) -> Any:
    """A[index], where A does not change while the result is in use."""

    def block(A: Any, index: Any) -> Block:
        rows = row_numbers(index, A.shape[0])
        return Block(stored(A), rows, (rows.size, A.shape[1]))

    if isinstance(A, ByRows) and is_integer(index):
        return lambda A, index: Row(A.rows, within(index, A.shape[0]), (A.shape[1],))
    by_rows = isinstance(A, ByRows) or (is_floats(A, 2) and A.layout == "C")
    return block if by_rows and _picks_rows(index) else lambda A, index: A[index]


@by_types
def select_if_sparse(A: Any, index: Any) -> Any:
    """A[index], where a dense A may change."""
    return (lambda A, index: select(A, index)) if isinstance(A, ByRows) else (lambda A, index: A[index])


@by_types
def take(A: Any, index: Any) -> Any:
    """A[index] for any use. numba's own copies rows slowly, and takes no list."""
    if isinstance(index, types.SliceType) or not _picks_rows(index):
        return lambda A, index: A[index]
    return lambda A, index: dense(select(A, row_numbers(index, A.shape[0])))


@by_types
def transpose(A: Any) -> Any:
    if isinstance(A, SparseType):
        return lambda A: flipped(A)
    if is_a(A, Block):
        return lambda A: Transposed(A, (A.shape[1], A.shape[0]))
    if is_a(A, Transposed):
        return lambda A: A.block
    return (lambda A: A) if is_a(A, Row) else (lambda A: A.T)


@by_types
def dense(A: Any) -> Any:
    def of_row(A: Row) -> np.ndarray:
        row = np.zeros(A.shape)
        _copy_row(A.A, A.i, row)
        return row

    def of_block(A: Block) -> np.ndarray:
        block = np.zeros(A.shape)
        for k in range(A.rows.size):
            _copy_row(A.A, A.rows[k], block[k])
        return block

    if isinstance(A, SparseType):
        raise unsupported("a whole sparse matrix can only multiply a vector here; do the rest before the loop")
    if is_a(A, Transposed):
        return lambda A: dense(A.block).T
    return of_row if is_a(A, Row) else of_block if is_a(A, Block) else lambda A: A


@by_types
def _copy_row(A: Any, i: Any, zeros: Any) -> Any:
    def of_sparse(A: CSR, i: int, zeros: np.ndarray) -> None:
        for p in range(A.indptr[i], A.indptr[i + 1]):
            zeros[A.indices[p]] += A.data[p]

    def of_dense(A: np.ndarray, i: int, zeros: np.ndarray) -> None:
        for j in range(zeros.size):
            zeros[j] = A[i, j]

    return of_sparse if is_a(A, CSR) else of_dense


@overload(operator.getitem, strict=False)
def _(A: Any, index: Any) -> Any:
    """For any other use than a product, sparse rows are made dense."""
    if isinstance(A, ByRows) and (is_integer(index) or _picks_rows(index)):
        return lambda A, index: dense(select(A, index))
    if isinstance(A, ByRows | ByColumns):
        raise unsupported("a sparse matrix is indexed by rows; for columns, put At = A.T.tocsr() before the loop")
    return None
