"""Hildreth's method for the point of Ax <= b that is nearest to x0.

Hildreth, "A quadratic programming procedure" (1957), with Lent and Censor's relaxation `delta`. It is
coordinate ascent on the dual, and keeps $x = x_0 - A'lambda$ with $lambda >= 0$. For each row in turn:

    c = max(delta * (a_i'x - b_i) / |a_i|^2, -lambda_i)
    lambda_i += c,    x -= c a_i

A feasible iterate need not be the nearest one, so the stopping rule measures $max(Ax - b, floor)$ with
$floor_i = -lambda_i |a_i|^2$. That is zero exactly at the optimum, and never below the violation.
"""

from typing import Annotated, NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.spectrum import squared_row_norms
from ...problems.support.parameters import Within
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.rows import Rows, axpy, dot, reciprocal, rows_of


class State(NamedTuple):
    A: Rows
    b: np.ndarray
    x: np.ndarray
    inverse: np.ndarray  # 1 / |a_i|^2
    floor: np.ndarray  # -lambda_i |a_i|^2
    turn: np.ndarray  # one number: the next row
    delta: float


@kernel
def step(s: State) -> None:
    i = int(s.turn[0])
    s.turn[0] = i + 1 if i + 1 < s.b.size else 0
    change = max(s.delta * (dot(s.A, i, s.x) - s.b[i]), s.floor[i])  # c |a_i|^2
    if change != 0:
        s.floor[i] -= change
        axpy(s.A, i, -change * s.inverse[i], s.x)


@method(step, allocates=False, floor=lambda s: s.floor)
def hildreth(
    A: Matrix,
    b: np.ndarray,
    x: np.ndarray,
    rng: np.random.Generator,
    *,
    delta: Annotated[float, Within("(0, 2)")] = 1.0,
) -> State:
    return State(rows_of(A), b, x, reciprocal(squared_row_norms(A)), np.zeros(b.size), np.zeros(1, int), delta)
