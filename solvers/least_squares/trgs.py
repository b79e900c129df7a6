"""Two-step randomized Gauss-Seidel (TRGS) for min |Ax - b|.

Liao, Lu and Yin, "A two-step randomized Gauss-Seidel method" (2022), Algorithm 2. Draw two distinct
columns $j$ and $k$ by (2.1), and minimise over both coordinates at once. With $mu$ the cosine between the columns
and $r_j = A_j'(b - Ax) / |A_j|$:

    x_j += (r_j - mu r_k) / ((1 - mu^2) |A_j|)
    x_k += (r_k - mu r_j) / ((1 - mu^2) |A_k|)
"""

import numpy as np

from ...problems.linalg.arrays import Matrix
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.rows import dot, inner
from ..core.primitives.sampling import draw_pair
from ..equations.gtrk import pair_steps
from .rgs import ColumnState, column_state, move


@kernel
def step(s: ColumnState) -> None:
    j1, j2 = draw_pair(s.columns)
    r1, r2 = dot(s.At, j1, s.r), dot(s.At, j2, s.r)
    change1, change2 = pair_steps(inner(s.At, j1, j2, s.zeros), s.inverse[j1], s.inverse[j2], r1, r2)
    move(s, j1, change1)
    move(s, j2, change2)


@method(step, solves="least_squares", allocates=False)
def trgs(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> ColumnState:
    return column_state(A, b, x, rng)
