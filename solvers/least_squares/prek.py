"""Partially randomized extended Kaczmarz (PREK) for min |Ax - b|.

After Bai and Wu, "On partially randomized extended Kaczmarz method" (2019): `rek` with the columns in cyclic order.
From $z = b$, draw row $i$ in proportion to $|a_i|^2$, and take the next column $j$:

    x += (b_i - z_i - a_i'x) / |a_i|^2 * a_i
    z -= A_j'z / |A_j|^2 * A_j
"""

import numpy as np

from ...problems.linalg.arrays import Matrix
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.sampling import draw
from ..equations.rk import project
from .rek import ExtendedState, extended_state


@kernel
def step(s: ExtendedState) -> None:
    i = draw(s.by_rows.rows)
    project(s.by_rows, i, s.by_rows.b[i] - s.z[i])
    project(s.by_columns, s.turn[0], 0.0)
    s.turn[0] = (s.turn[0] + 1) % s.x.size


@method(step, solves="least_squares", allocates=False)
def prek(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> ExtendedState:
    return extended_state(A, b, x, rng)
