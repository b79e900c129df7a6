"""The method of heavy_ball.py as a compiled kernel, so that its times compare with the built-in ones."""

from typing import Any, NamedTuple

import numpy as np

from kaczbench.solvers import axpy, dot, kernel, method, resample, rows_of, squared_row_norms, subsets


class State(NamedTuple):
    A: Any
    b: np.ndarray
    x: np.ndarray  # the iterate; it must have this name
    velocity: np.ndarray
    norms: np.ndarray
    rows: Any
    delta: float
    momentum: float


@kernel
def step(s: State) -> None:
    resample(s.rows)
    i, violation = 0, 0.0
    for row in s.rows.sample:
        r = dot(s.A, row, s.x) - s.b[row]
        if r > violation:
            i, violation = row, r
    if violation > 0:
        axpy(s.A, i, -s.delta * violation / s.norms[i], s.velocity)
    for j in range(s.x.size):
        s.x[j] += s.velocity[j]
        s.velocity[j] *= s.momentum


@method(step, solves="inequalities", allocates=False)
def heavy_ball_compiled(
    A: Any,
    b: np.ndarray,
    x: np.ndarray,
    rng: np.random.Generator,
    *,
    beta: int = 100,
    delta: float = 1.0,
    momentum: float = 0.3,
) -> State:
    rows = subsets(b.size, min(beta, b.size), rng)
    return State(rows_of(A), b, x, np.zeros_like(x), squared_row_norms(A), rows, delta, momentum)
