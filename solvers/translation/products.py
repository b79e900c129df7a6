"""`@`, `+=` and the row primitives, with every shape checked."""

from typing import Any

import numpy as np
from numba.core import types
from numpy.lib.stride_tricks import as_strided

from ..core.compiling.compiler import kernel, unbilled, when
from ..core.primitives.direction import _combine
from ..core.primitives.rows import CSR, axpy, dot, residuals
from .selections import Block, Row, Transposed, dense, select, stored, transpose, within
from .sparse import ByColumns, ByRows
from .typed import by_types, is_a, is_array, is_floats, is_integer

ZERO = np.zeros(1)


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
    """`value`, once it is known to suit `target += value`. numba would take any shape."""

    def checked(target: np.ndarray, value: np.ndarray) -> np.ndarray:
        for axis in range(1, value.ndim + 1):
            if value.shape[-axis] != 1:
                _match(target.shape[-axis], value.shape[-axis])
        return value

    arrays = all(isinstance(kind, types.Array) and kind.ndim for kind in (target, value))
    return checked if arrays else lambda target, value: value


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
