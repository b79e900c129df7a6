"""Generalized sampling Kaczmarz-Motzkin (GSKM) for Ax <= b.

Morshed, Islam and Noor-E-Alam, "Sampling Kaczmarz-Motzkin method for linear feasibility problems:
generalization and acceleration" (2022), Algorithm 2. Let $u$ be the step of `skm` at $x_k$, with its `beta` and
`delta`. From $z_0 = x_0$:

    z_k     = x_k + u                         (10)
    x_{k+1} = (1 - xi) z_k + xi z_{k-1}       (11)

In terms of the velocity $v = xi^2 (z_{k-1} - z_{k-2})$, that is

    x += v + (1 - xi) u,    v = -xi v + xi^2 u
"""

from typing import Annotated, NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.support.parameters import Count, Within
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.momentum import coast, push, with_momentum
from ..core.primitives.rows import Point
from .skm import Delta, Selection, most_violated, selection

Xi = Annotated[float, Within("(-1, 1]")]


class State(NamedTuple):
    x: Point
    rows: Selection
    delta: float
    xi: float


@kernel
def step(s: State) -> None:
    i, length = most_violated(s.rows, s.x)
    coast(s.x)
    if length > 0:
        u = -s.delta * length
        push(s.rows.A, i, (1 - s.xi) * u, s.xi * s.xi * u, s.x)


@method(step, allocates=False)
def gskm(
    A: Matrix,
    b: np.ndarray,
    x: np.ndarray,
    rng: np.random.Generator,
    *,
    beta: Count | None = None,
    delta: Delta = 1.0,
    xi: Xi = -0.1,
) -> State:
    rows = selection(A, b, beta, rng)
    return State(with_momentum(A, x, -xi, rows.r.size), rows, delta, xi)
