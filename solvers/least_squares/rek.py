"""Randomized extended Kaczmarz (REK) for min |Ax - b|.

Zouzias and Freris, "Randomized extended Kaczmarz for solving least squares" (2013). From $z = b$, draw row $i$ and
column $j$ in proportion to their squared norms. Take a step of `rk` on $Ax = b - z$, and then one on $A'z = 0$:

    x += (b_i - z_i - a_i'x) / |a_i|^2 * a_i
    z -= A_j'z / |A_j|^2 * A_j
"""

from typing import NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.rows import transposed
from ..core.primitives.sampling import draw
from ..equations.rk import RowState, project, row_state


class ExtendedState(NamedTuple):
    x: np.ndarray
    z: np.ndarray
    by_rows: RowState  # moves x
    by_columns: RowState  # moves z
    turn: np.ndarray  # one number: the next column, for PREK


def extended_state(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> ExtendedState:
    z = b.copy()
    by_rows, by_columns = row_state(A, b, x, rng), row_state(transposed(A), np.zeros(x.size), z, rng)
    return ExtendedState(x, z, by_rows, by_columns, np.zeros(1, int))


@kernel
def step(s: ExtendedState) -> None:
    i = draw(s.by_rows.rows)
    project(s.by_rows, i, s.by_rows.b[i] - s.z[i])
    project(s.by_columns, draw(s.by_columns.rows), 0.0)


@method(step, solves="least_squares", allocates=False)
def rek(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> ExtendedState:
    return extended_state(A, b, x, rng)
