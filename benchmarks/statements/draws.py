"""The kernels' random draws, callable from Python."""

from collections.abc import Iterator
from itertools import count
from typing import Any

import numba
import numpy as np
from numpy.random import Generator

from kaczbench.solvers.core.primitives import sampling

Array = np.ndarray
Iterates = Iterator[Array]

jit: Any = numba.njit
resample, draw, draw_pair = jit(sampling.resample), jit(sampling.draw), jit(sampling.draw_pair)
search, uniform = jit(sampling.search), jit(sampling.uniform)


def by_norm(A: Array, rng: Generator) -> Any:
    return sampling.weighted(np.sum(A * A, axis=1), rng)


def draw_blocks(A: Array, blocks: list[Array], rng: Generator) -> Iterator[Array]:
    """Blocks of rows for ever, in proportion to their squared Frobenius norms."""
    choices = sampling.weighted(np.array([np.sum(A[block] ** 2) for block in blocks]), rng)
    return (blocks[draw(choices)] for _ in count())


def draw_greedy(rows: Any, r: Array, U: Array) -> int:
    """A row of the mask U in proportion to r_i^2: by rejection from `by_norm`, or failing that by a search."""
    d = r**2 / rows.weights
    for _ in range(int(2 * np.sqrt(r.size))):
        if U[i := draw(rows)] and uniform(rows.stream) * d.max() < d[i]:
            return i
    return search(U * r**2, rows.stream)
