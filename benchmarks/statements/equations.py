"""Methods for consistent equations Ax = b."""

from typing import Any

import numpy as np
from numpy.linalg import pinv
from numpy.random import Generator

from kaczbench.solvers.core import sampling

from .draws import Array, Iterates, by_norm, draw, draw_pair, uniform


def projected(A: Array, b: Array, x: Array, rows: Any) -> Array:
    """x projected on the equations of one row or of several."""
    if isinstance(rows, int):
        return x + (b[rows] - A[rows] @ x) / (A[rows] @ A[rows]) * A[rows]
    return x + pinv(A[list(rows)]) @ (b[list(rows)] - A[list(rows)] @ x)


def rk(A: Array, b: Array, x: Array, rng: Generator, pick: Any = draw) -> Iterates:
    rows = by_norm(A, rng)
    while True:
        yield (x := projected(A, b, x, pick(rows)))


def gtrk(A: Array, b: Array, x: Array, rng: Generator) -> Iterates:
    return rk(A, b, x, rng, draw_pair)


def block_kaczmarz(A: Array, b: Array, x: Array, rng: Generator, block_size: int = 20) -> Iterates:
    m, t = len(A), int(np.ceil(len(A) / block_size))
    order, stream = rng.permutation(m), sampling.stream(rng)
    while True:
        i = int(uniform(stream) * t)
        yield (x := projected(A, b, x, order[i * m // t : (i + 1) * m // t]))
