"""Randomized block Kaczmarz for consistent equations Ax = b.

Needell and Tropp, "Paved with good intentions" (2014). The rows are split at random into blocks of at
most `block_size`. Draw a block $I$ uniformly, and project on all its equations:

    x += A_I^+ (b_I - A_I x)
"""

from typing import NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.support.parameters import Count
from ..core.compiling.compiler import kernel, when
from ..core.method import method
from ..core.primitives.rows import CSR, Rows, residuals, rows_of
from ..core.primitives.sampling import partition, stream, uniform

EPSILON = float(np.finfo(float).eps)


class State(NamedTuple):
    A: Rows
    b: np.ndarray
    x: np.ndarray
    order: np.ndarray  # block i is order[start[i]:start[i + 1]]
    start: np.ndarray
    stream: np.ndarray


@kernel
def step(s: State) -> None:
    i = int(uniform(s.stream) * (s.start.size - 1))
    rows = s.order[s.start[i] : s.start[i + 1]]
    r = np.empty(rows.size)
    residuals(s.A, s.b, s.x, rows, r)
    block, columns = dense_block(s.A, rows)
    if columns.size:
        change = np.linalg.lstsq(block, r, EPSILON * max(block.shape))[0]  # the cut-off of MATLAB's pinv
        for k in range(columns.size):
            s.x[columns[k]] -= change[k]


def dense_block(A: Rows, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A[rows] without the columns in which it stores nothing, and the indices of the others."""
    raise NotImplementedError


@when(dense_block, A=np.ndarray)
def _(A: Rows, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return A[rows], np.arange(A.shape[1])


@when(dense_block, A=CSR)
def _(A: Rows, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    stored = [A.indices[p] for i in rows for p in range(A.indptr[i], A.indptr[i + 1])]
    columns = np.unique(np.array(stored, np.uint32))
    block = np.zeros((rows.size, columns.size))
    for k, i in enumerate(rows):
        for p in range(A.indptr[i], A.indptr[i + 1]):
            block[k, np.searchsorted(columns, A.indices[p])] = A.data[p]
    return block, columns


@method(step, solves="equations")
def block_kaczmarz(
    A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator, *, block_size: Count = 20
) -> State:
    m = A.shape[0]
    blocks = -(-m // block_size)
    return State(rows_of(A), b, x, rng.permutation(m).astype(np.uint32), partition(m, blocks), stream(rng))
