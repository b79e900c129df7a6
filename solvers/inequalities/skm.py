"""Sampling Kaczmarz-Motzkin (SKM) for Ax <= b.

De Loera, Haddock and Needell, "A sampling Kaczmarz-Motzkin algorithm for linear feasibility" (2017).
Sample $beta$ rows without replacement, and take the $i$ among them with the largest $a_i'x - b_i$:

    x -= delta * (a_i'x - b_i)+ / |a_i|^2 * a_i

The paper's $lambda$ is `delta` here, as in the later papers. `beta` is $min(100, m)$ by default.
"""

from typing import Annotated, NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.spectrum import squared_row_norms
from ...problems.support.errors import InputError
from ...problems.support.parameters import Count, Within
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.rows import Point, Rows, axpy, reciprocal, residuals, rows_of
from ..core.primitives.sampling import Subsets, resample, subsets

Delta = Annotated[float, Within("(0, 2]")]


class Selection(NamedTuple):
    A: Rows
    b: np.ndarray
    inverse: np.ndarray  # 1 / |a_i|^2
    samples: Subsets
    r: np.ndarray  # workspace (beta,)


def selection(A: Matrix, b: np.ndarray, beta: int | None, rng: np.random.Generator) -> Selection:
    m = A.shape[0]
    beta = beta or min(100, m)
    if beta > m:
        raise InputError(f"beta must be at most the number of rows, {m}, not {beta}")
    return Selection(rows_of(A), b, reciprocal(squared_row_norms(A)), subsets(m, beta, rng), np.zeros(beta))


@kernel
def most_violated(s: Selection, x: Point) -> tuple[int, float]:
    """The worst row i of a new sample, and (a_i'x - b_i)+ / |a_i|^2."""
    resample(s.samples)
    sample = s.samples.sample
    residuals(s.A, s.b, x, sample, s.r)
    worst, violation = 0, 0.0
    for k in range(sample.size):
        if s.r[k] > violation:
            worst, violation = k, s.r[k]
    i = int(sample[worst])
    return i, violation * s.inverse[i]


class State(NamedTuple):
    x: np.ndarray
    rows: Selection
    delta: float


@kernel
def step(s: State) -> None:
    i, length = most_violated(s.rows, s.x)
    if length > 0:
        axpy(s.rows.A, i, -s.delta * length, s.x)


@method(step, allocates=False)
def skm(
    A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator, *, beta: Count | None = None, delta: Delta = 1.0
) -> State:
    return State(x, selection(A, b, beta, rng), delta)
