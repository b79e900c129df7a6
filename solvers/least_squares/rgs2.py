"""Simplified two-step randomized Gauss-Seidel (RGS2) for min |Ax - b|.

Liao, Lu and Yin, "A two-step randomized Gauss-Seidel method" (2022), Algorithm 1. Draw two distinct
columns by (2.1), and take an RGS step on each in turn.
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
