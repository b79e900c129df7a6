"""Motzkin's relaxation method for Ax <= b.

Agmon, and Motzkin and Schoenberg, "The relaxation method for linear inequalities" (both 1954). Take the row $i$
with the largest $a_i'x - b_i$ of all, as `skm` does with $beta = m$:

    x -= delta * (a_i'x - b_i)+ / |a_i|^2 * a_i
"""

import numpy as np

from ...problems.linalg.arrays import Matrix
from ..core.method import method
from .skm import Delta, State, selection, step


@method(step, allocates=False)
def motzkin(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator, *, delta: Delta = 1.0) -> State:
    return State(x, selection(A, b, A.shape[0], rng), delta)
