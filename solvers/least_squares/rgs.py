"""Randomized Gauss-Seidel (RGS) for min |Ax - b|.

Leventhal and Lewis, "Randomized methods for linear constraints" (2010). Draw column $j$ in proportion
to $|A_j|^2$, and minimise over $x_j$. With $r = b - Ax$ kept up to date, that costs one column:

    x_j += A_j'r / |A_j|^2
"""

from typing import NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.spectrum import squared_row_norms
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.rows import Rows, axpy, dot, first_residual, reciprocal, rows_of, transposed
from ..core.primitives.sampling import Weighted, draw, weighted


class ColumnState(NamedTuple):
    At: Rows
    r: np.ndarray  # b - Ax
    x: np.ndarray
    inverse: np.ndarray  # 1 / |A_j|^2
    columns: Weighted
    zeros: np.ndarray  # workspace (m,), for TRGS


def column_state(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> ColumnState:
    At = transposed(A)
    norms, r = squared_row_norms(At), first_residual(A, b, x)
    return ColumnState(rows_of(At), r, x, reciprocal(norms), weighted(norms, rng), np.zeros(b.size))


@kernel
def move(s: ColumnState, j: int, change: float) -> None:
    s.x[j] += change
    axpy(s.At, j, -change, s.r)


@kernel
def minimise_over(s: ColumnState, j: int) -> None:
    move(s, j, dot(s.At, j, s.r) * s.inverse[j])


@kernel
def step(s: ColumnState) -> None:
    minimise_over(s, draw(s.columns))


@method(step, solves="least_squares", allocates=False)
def rgs(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> ColumnState:
    return column_state(A, b, x, rng)
