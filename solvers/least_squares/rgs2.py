"""Simplified two-step randomized Gauss-Seidel (RGS2) for min |Ax - b|.

Liao, Lu and Yin, "A two-step randomized Gauss-Seidel method" (2022), Algorithm 1. Draw two distinct
columns $j$ and $k$ by (2.1), and take a step of `rgs` on each in turn:

    x_j += A_j'(b - Ax) / |A_j|^2
    x_k += A_k'(b - Ax) / |A_k|^2
"""

import numpy as np

from ...problems.linalg.arrays import Matrix
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.sampling import draw_pair
from .rgs import ColumnState, column_state, minimise_over


@kernel
def step(s: ColumnState) -> None:
    j1, j2 = draw_pair(s.columns)
    minimise_over(s, j1)
    minimise_over(s, j2)


@method(step, solves="least_squares", allocates=False)
def rgs2(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> ColumnState:
    return column_state(A, b, x, rng)
