"""Randomized Kaczmarz (RK) for consistent equations Ax = b.

Strohmer and Vershynin, "A randomized Kaczmarz algorithm with exponential convergence" (2009). Draw
row $i$ in proportion to $|a_i|^2$, and project on its hyperplane:

    x += (b_i - a_i'x) / |a_i|^2 * a_i
"""

from typing import NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.spectrum import squared_row_norms
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.rows import Rows, axpy, dot, reciprocal, rows_of
from ..core.primitives.sampling import Weighted, draw, weighted


class RowState(NamedTuple):
    A: Rows
    b: np.ndarray
    x: np.ndarray
    inverse: np.ndarray  # 1 / |a_i|^2
    rows: Weighted
    zeros: np.ndarray  # workspace (n,), for the two-row methods


def row_state(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> RowState:
    norms = squared_row_norms(A)
    return RowState(rows_of(A), b, x, reciprocal(norms), weighted(norms, rng), np.zeros(x.size))


@kernel
def project(s: RowState, i: int, target: float) -> None:
    """Project x on the hyperplane a_i'x = target."""
    axpy(s.A, i, (target - dot(s.A, i, s.x)) * s.inverse[i], s.x)


@kernel
def step(s: RowState) -> None:
    i = draw(s.rows)
    project(s, i, s.b[i])


@method(step, solves="equations", allocates=False)
def rk(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> RowState:
    return row_state(A, b, x, rng)
