"""Generalized two-subspace randomized Kaczmarz (GTRK) for consistent equations Ax = b.

After Wu, "On two-subspace randomized extended Kaczmarz method" (2022). Draw a pair $I$ of distinct rows in
proportion to their squared norms, and project on the intersection of their hyperplanes:

    x += A_I'(A_I A_I')^{-1} (b_I - A_I x)
"""

import numpy as np

from ...problems.linalg.arrays import Matrix
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.rows import axpy, dot, inner
from ..core.primitives.sampling import draw_pair
from .rk import RowState, row_state


@kernel
def pair_steps(product: float, inverse1: float, inverse2: float, r1: float, r2: float) -> tuple[float, float]:
    """The (s, t) for which v = s a1 + t a2 has a1'v = r1 and a2'v = r2, given a1'a2 and each 1 / |a|^2.

    Parallel vectors make this 2 x 2 system singular, and then only the first equation is met.
    """
    s, t = r1 * inverse1, r2 * inverse2
    along1, along2 = product * inverse1, product * inverse2
    sine_squared = 1.0 - along1 * along2  # 1 - mu^2
    if sine_squared < 1e-12:
        return s, 0.0
    return (s - along1 * t) / sine_squared, (t - along2 * s) / sine_squared


@kernel
def project_on_both(s: RowState, i: int, k: int, target_i: float, target_k: float) -> None:
    """Project x on {a_i'x = target_i, a_k'x = target_k}."""
    ri, rk = target_i - dot(s.A, i, s.x), target_k - dot(s.A, k, s.x)
    step_i, step_k = pair_steps(inner(s.A, i, k, s.zeros), s.inverse[i], s.inverse[k], ri, rk)
    axpy(s.A, i, step_i, s.x)
    axpy(s.A, k, step_k, s.x)


@kernel
def step(s: RowState) -> None:
    i, k = draw_pair(s.rows)
    project_on_both(s, i, k, s.b[i], s.b[k])


@method(step, solves="equations", allocates=False)
def gtrk(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> RowState:
    return row_state(A, b, x, rng)
