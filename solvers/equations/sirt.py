"""Simultaneous iterative reconstruction technique (SIRT) for Ax = b.

This is `sart` in Hansen and Jørgensen, "AIR Tools II: algebraic iterative reconstruction methods, improved
implementation" (2018), with its default relaxation. $R$ and $C$ hold the inverse sums of $abs(A)$ over each row and
each column, and 0 for an empty one:

    x += relax * C A'R (b - Ax)

$x_0$ and every iterate are projected on the box from `lower` to `upper`. The iterates tend to a minimiser of
$(b - Ax)'R (b - Ax)$ in the box, which on inconsistent equations is not that of $|b - Ax|$. It is slow where $A$ has
entries of both signs.
"""

from typing import Annotated, NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.support.parameters import Within
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.rows import Rows, axpy, dot, reciprocal, rows_of
from .box import Box, clipped, enter_box


class State(NamedTuple):
    A: Rows
    b: np.ndarray
    x: np.ndarray
    R: np.ndarray
    C: np.ndarray  # times relax
    g: np.ndarray  # workspace: n zeros
    box: Box


@kernel
def step(s: State) -> None:
    for i in range(s.b.size):  # both products from one reading of A
        axpy(s.A, i, (s.b[i] - dot(s.A, i, s.x)) * s.R[i], s.g)
    for j in range(s.x.size):
        s.x[j], s.g[j] = clipped(s.x[j] + s.C[j] * s.g[j], s.box.lower, s.box.upper), 0.0


@method(step, solves="equations", allocates=False)
def sirt(
    A: Matrix,
    b: np.ndarray,
    x: np.ndarray,
    rng: np.random.Generator,
    *,
    relax: Annotated[float, Within("(0, 2)")] = 1.9,
    lower: float | None = None,
    upper: float | None = None,
) -> State:
    sizes = abs(A)
    R, C = reciprocal(sizes.sum(axis=1)), reciprocal(sizes.sum(axis=0))
    return State(rows_of(A), b, x, R, relax * C, np.zeros(x.size), enter_box(x, lower, upper))
