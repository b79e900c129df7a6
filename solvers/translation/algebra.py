"""NumPy's indexing, `@`, `+=` and norms in compiled code, for dense and sparse matrices, with every shape checked.

Rows that a step only multiplies by are read in place, never copied: they become a `Row`, `Block` or `Transposed`.
"""

import operator
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import overload
from numpy.lib.stride_tricks import as_strided

from ..core.compiling.compiler import kernel, unbilled, when
from ..core.primitives.direction import _combine
from ..core.primitives.rows import CSR, Rows, axpy, dot, residuals
from . import internals
from .internals import ByColumns, ByRows, SparseType, by_types, is_a, is_absent, is_array, is_floats, is_integer

ZERO, EPSILON = np.zeros(1), float(np.finfo(float).eps)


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
        return lambda A: internals.flipped(A)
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
        raise internals.unsupported(
            "a whole sparse matrix can only multiply a vector here; do the rest before the loop"
        )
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
        raise internals.unsupported(
            "a sparse matrix is indexed by rows; for columns, put At = A.T.tocsr() before the loop"
        )
    return None


@kernel
def _match(size: int, other: int) -> None:
    if size != other:
        raise ValueError("the shapes of the operands do not match")


@by_types
def matmul(a: Any, b: Any) -> Any:
    if is_array(b, 1):
        if is_a(a, Row):
            return _row_times
        if is_a(a, Block):
            return _block_times
        if is_a(a, Transposed):
            return _transposed_times
        if isinstance(a, ByRows):
            return lambda a, b: matmul(select(a, slice(None)), b)
        if isinstance(a, ByColumns):
            return lambda a, b: matmul(b, select(transpose(a), slice(None)))
        if is_floats(a, 1):
            return _vector_times
    if isinstance(a, types.Array) and isinstance(b, types.Array):
        return (lambda a, b: a @ b) if a.dtype == b.dtype else (lambda a, b: (a + 0.0) @ (b + 0.0))
    if is_array(a, 1):
        return lambda a, b: matmul(transpose(b), a)
    if is_a(b, Row):
        return lambda a, b: matmul(a, dense(b))
    if any(is_a(kind, lazy) for kind in (a, b) for lazy in (Row, Block, Transposed)) or isinstance(a, ByRows):
        return lambda a, b: matmul(dense(a), dense(b))
    return lambda a, b: a @ b


def _row_times(a: Row, b: np.ndarray) -> float:
    _match(a.shape[0], b.size)
    return dot(a.A, a.i, b)


def _block_times(a: Block, b: np.ndarray) -> np.ndarray:
    _match(a.shape[1], b.size)
    product = np.empty(a.rows.size)
    residuals(a.A, _zeros(), b, a.rows, product)
    return product


@unbilled
def _zeros() -> np.ndarray:
    """As many as anyone needs, in the memory of one: a product is a residual for b = 0."""
    return as_strided(ZERO, (2**40,), (0,))


def _transposed_times(a: Transposed, b: np.ndarray) -> np.ndarray:
    _match(a.shape[1], b.size)
    product = np.empty((1, a.shape[0]))
    _combine(a.block.A, a.block.rows, b, product, a.block.rows)
    return product[0]


def _vector_times(a: np.ndarray, b: np.ndarray) -> float:
    _match(a.size, b.size)
    return _inner(a, b)


def _inner(a: np.ndarray, b: np.ndarray) -> float:
    raise NotImplementedError


@when(_inner, reorder=True)
def _(a: np.ndarray, b: np.ndarray) -> float:
    total = 0.0
    for j in range(a.size):
        total += a[j] * b[j]
    return total


@by_types
def residual(sign: Any, product: Any, b: Any, rows: Any) -> Any:
    """product - b[rows], or b[rows] - product for a negative sign. The product is new, so it may be overwritten."""

    def in_place(sign: int, product: np.ndarray, b: np.ndarray, rows: np.ndarray) -> np.ndarray:
        _match(product.size, rows.size)
        for k in range(rows.size):
            product[k] = product[k] - b[rows[k]] if sign > 0 else b[rows[k]] - product[k]
        return product

    if is_floats(product, 1) and is_floats(b, 1) and is_array(rows, 1) and is_integer(rows.dtype):
        return in_place
    return lambda sign, product, b, rows: product - b[rows] if sign > 0 else b[rows] - product


@by_types
def fitting(target: Any, value: Any) -> Any:
    """`value`, once it is known to suit `target += value`. numba would take any shape, and read what it has written."""

    def checked(target: np.ndarray, value: np.ndarray) -> np.ndarray:
        for axis in range(1, value.ndim + 1):
            if value.shape[-axis] != 1:
                _match(target.shape[-axis], value.shape[-axis])
        return value.copy() if _overlap(target, value) else value

    arrays = all(isinstance(kind, types.Array) and kind.ndim for kind in (target, value))
    return checked if arrays else lambda target, value: value


@unbilled
def _overlap(a: Any, b: Any) -> Any:
    """np.may_share_memory"""
    least = most = np.int64(a.ctypes.data) - np.int64(b.ctypes.data)  # from an entry of b to one of a, in bytes
    for axis in range(a.ndim):
        reach = (a.shape[axis] - 1) * a.strides[axis]
        least, most = least + min(reach, 0), most + max(reach, 0)
    for axis in range(b.ndim):
        reach = (b.shape[axis] - 1) * b.strides[axis]
        least, most = least - max(reach, 0), most - min(reach, 0)
    return least <= 0 <= most


@by_types
def add_multiple(x: Any, sign: Any, t: Any, v: Any) -> Any:
    """x += t * v, or -= for a negative sign, without a temporary array."""

    def of_row(x: np.ndarray, sign: int, t: float, v: Row) -> np.ndarray:
        _match(x.size, v.shape[0])
        axpy(v.A, v.i, t if sign > 0 else -t, x)
        return x

    def of_vector(x: np.ndarray, sign: int, t: float, v: np.ndarray) -> np.ndarray:
        if v.size == 1:
            v = np.full(x.size, v[0])
        elif _overlap(x, v):
            v = v.copy()
        _match(x.size, v.size)
        _add(x, t if sign > 0 else -t, v)
        return x

    def of_any(x: Any, sign: int, t: Any, v: Any) -> Any:
        term = fitting(x, t * dense(v))
        if sign > 0:
            x += term
        else:
            x -= term
        return x

    if is_floats(x, 1) and isinstance(t, types.Float):
        return of_row if is_a(v, Row) else of_vector if is_floats(v, 1) else of_any
    return of_any


@kernel
def _add(x: np.ndarray, t: float, v: np.ndarray) -> None:
    for j in range(x.size):
        x[j] += t * v[j]


@kernel
def checked_dot(A: Any, i: int, x: np.ndarray) -> float:
    return dot(stored(A), _row_for(stored(A), i, x), x)


@kernel
def checked_axpy(A: Any, i: int, step: float, x: np.ndarray) -> None:
    axpy(stored(A), _row_for(stored(A), i, x), step, x)


@by_types
def _row_for(A: Any, i: Any, x: Any) -> Any:
    def of_sparse(A: CSR, i: int, x: np.ndarray) -> int:
        row = within(i, A.indptr.size - 1)
        for p in range(A.indptr[row], A.indptr[row + 1]):  # it does not know its width
            within(A.indices[p], x.size)
        return row

    def of_dense(A: np.ndarray, i: int, x: np.ndarray) -> int:
        _match(A.shape[1], x.size)
        return within(i, A.shape[0])

    return of_sparse if is_a(A, CSR) else of_dense


@by_types
def norm(x: Any, ord: Any = None, axis: Any = None) -> Any:
    if not is_absent(axis):
        if not is_absent(ord):
            raise internals.unsupported("norm takes an order or an axis here, not both")
        return lambda x, ord=None, axis=None: np.sqrt(np.sum(x * x, axis=axis))
    if not is_absent(ord):
        return lambda x, ord=None, axis=None: np.linalg.norm(x, ord)
    if is_floats(x, 1):
        return lambda x, ord=None, axis=None: np.sqrt(matmul(x, x))
    return lambda x, ord=None, axis=None: np.sqrt(np.sum(x * x))


@by_types
def lstsq(a: Any, b: Any, rcond: Any = None) -> Any:
    if is_absent(rcond):
        return lambda a, b, rcond=None: np.linalg.lstsq(a, b, EPSILON * max(a.shape))
    return lambda a, b, rcond=None: np.linalg.lstsq(a, b, rcond)


@by_types
def issparse(A: Any) -> Any:
    answer = isinstance(A, SparseType)
    return lambda A: answer


@kernel
def count(start: int = 0, step: int = 1) -> range:
    """itertools.count"""
    return range(start, 2**62 if step > 0 else -(2**62), step)
