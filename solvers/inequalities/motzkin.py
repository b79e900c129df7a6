"""Motzkin's relaxation method for Ax <= b.

Agmon, and Motzkin and Schoenberg, "The relaxation method for linear inequalities" (both 1954). Step
towards the most violated of all the rows: SKM with beta = m.
"""

import numpy as np

from ...problems.linalg.arrays import Matrix
from ..core.method import method
from .skm import Delta, State, selection, step


@method(step, allocates=False)
def motzkin(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator, *, delta: Delta = 1.0) -> State:
    return State(x, selection(A, b, A.shape[0], rng), delta)
