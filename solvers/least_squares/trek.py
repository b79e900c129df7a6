"""Two-subspace randomized extended Kaczmarz (TREK) for min |Ax - b|.

After Wu, "On two-subspace randomized extended Kaczmarz method" (2022). From $z = b$, draw a pair $I$ of rows and a
pair $J$ of columns. Take a step of `gtrk` on $Ax = b - z$, and then one on $A'z = 0$:

    x += A_I^+ (b_I - z_I - A_I x)
    z -= A_{:J} A_{:J}^+ z
"""

import numpy as np

from ...problems.linalg.arrays import Matrix
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.sampling import draw_pair
from ..equations.gtrk import project_on_both
from .rek import ExtendedState, extended_state


@kernel
def step(s: ExtendedState) -> None:
    b = s.by_rows.b
    i, k = draw_pair(s.by_rows.rows)
    project_on_both(s.by_rows, i, k, b[i] - s.z[i], b[k] - s.z[k])
    j1, j2 = draw_pair(s.by_columns.rows)
    project_on_both(s.by_columns, j1, j2, 0.0, 0.0)


@method(step, solves="least_squares", allocates=False)
def trek(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> ExtendedState:
    return extended_state(A, b, x, rng)
