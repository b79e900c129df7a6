"""A point x with a velocity v, the common form of GSKM, PASKM and GRMR.

    coast:  x += v, then v *= decay
    push:   x += s a_i and v += t a_i

`Eager` does just that. On a wide sparse matrix, where coasting would cost more than the rest of the
step, `Lazy` holds the point where x would come to rest and a scaled velocity, so that coasting changes
one number. Both parts are sums of steps, so nothing cancels unless `decay` is close to 1.
"""

from typing import NamedTuple

import numpy as np

from ....problems.linalg.arrays import Matrix
from ..compiling.compiler import when
from .direction import add_row, empty_sparse_row, holds, is_wide
from .rows import CSR, Point, Rows, at, axpy

RESCALE_BELOW = 1e-100


class Eager(NamedTuple):
    x: np.ndarray
    v: np.ndarray
    decay: float


class Lazy(NamedTuple):
    """x = rest - scale * ahead, where scale * ahead = v / (1 - decay) is the way still to go."""

    rest: np.ndarray
    ahead: CSR  # one row: the coordinates that have moved lately
    slot: np.ndarray
    scale: np.ndarray  # one number
    decay: float


def with_momentum(A: Matrix, x: np.ndarray, decay: float, rows: int) -> Point:
    """x, at rest, for a method whose step reads this many rows of A."""
    if is_wide(A, rows) and decay < 0.999:
        return Lazy(x, empty_sparse_row(x.size), np.zeros(x.size, np.uint32), np.ones(1), decay)
    return Eager(x, np.zeros(x.size), decay)


def position(x: Point) -> np.ndarray:
    """Any point as an array, for Python code to read."""
    if isinstance(x, Lazy):
        array, stored = x.rest.copy(), slice(int(x.ahead.indptr[1]))
        array[x.ahead.indices[stored]] -= x.scale[0] * x.ahead.data[stored]
        return array
    return x.x if isinstance(x, Eager) else x


def coast(x: Point) -> None:
    """x += v, then v *= decay"""
    raise NotImplementedError


def push(A: Rows, i: int, s: float, t: float, x: Point) -> None:
    """x += s a_i and v += t a_i"""
    raise NotImplementedError


@when(at, x=Eager)
def _(x: Point, j: int) -> float:
    return x.x[j]


@when(coast, x=Eager)
def _(x: Point) -> None:
    for j in range(x.x.size):
        v, slowed = x.v[j], x.v[j] * x.decay
        x.x[j] += v
        x.v[j] = slowed if abs(v) > 1e-250 else 0.0  # subnormal numbers are slow


@when(push, x=Eager)
def _(A: Rows, i: int, s: float, t: float, x: Point) -> None:
    axpy(A, i, s, x.x)
    axpy(A, i, t, x.v)


@when(at, x=Lazy)
def _(x: Point, j: int) -> float:
    ahead = x.ahead.data[x.slot[j]] if holds(x.ahead, x.slot, j) else 0.0
    return x.rest[j] - x.scale[0] * ahead


@when(coast, x=Lazy)
def _(x: Point) -> None:
    x.scale[0] *= x.decay
    if abs(x.scale[0]) < RESCALE_BELOW:  # fold the scale in, and forget what no longer moves x
        kept = 0
        for p in range(x.ahead.indptr[1]):
            j, ahead = x.ahead.indices[p], x.scale[0] * x.ahead.data[p]
            if x.rest[j] - ahead != x.rest[j]:
                x.ahead.indices[kept], x.ahead.data[kept], x.slot[j] = j, ahead, kept
                kept += 1
        x.ahead.indptr[1], x.scale[0] = kept, 1.0


@when(push, x=Lazy)
def _(A: Rows, i: int, s: float, t: float, x: Point) -> None:
    ahead = t / (1.0 - x.decay)
    axpy(A, i, s + ahead, x.rest)
    add_row(A, i, ahead / x.scale[0], x.ahead, x.slot)
