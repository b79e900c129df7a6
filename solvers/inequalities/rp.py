"""Randomized projection (RP) for Ax <= b.

Leventhal and Lewis, "Randomized methods for linear constraints" (2010). Draw row $i$ in proportion to
$|a_i|^2$, and project on its half-space:

    x -= (a_i'x - b_i)+ / |a_i|^2 * a_i
"""

import numpy as np

from ...problems.linalg.arrays import Matrix
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.rows import axpy, dot
from ..core.primitives.sampling import draw
from ..equations.rk import RowState, row_state


@kernel
def step(s: RowState) -> None:
    i = draw(s.rows)
    r = dot(s.A, i, s.x) - s.b[i]
    if r > 0:
        axpy(s.A, i, -r * s.inverse[i], s.x)


@method(step, allocates=False)
def rp(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> RowState:
    return row_state(A, b, x, rng)
