"""Greedy randomized average block projection (GRABP) for Ax <= b.

Zhu, Lei and Xie, "A greedy randomized average block projection method for linear feasibility
problems", Algorithm 1. The rows are split at random into $t$ blocks $I$ by (7). With $r = (Ax - b)+$,
$R_I = |r_I|^2$ and $F_I = |A_I|_F^2$, take the blocks that have

    R_I / F_I >= theta max_J R_J / F_J + (1 - theta) |r|^2 / |A|_F^2

Draw one of them in proportion to $|r_I|_p^mu$. That is (8) if `mu` = `p`, the default, and (9) if `p` = 2. Then

    x -= alpha_k / F_I * A_I'r_I

GRABP-c has the constant step (10), and GRABP-a the adaptive step (11):

    alpha_k = alpha / zeta,    zeta = max_I |A_I|_2^2 / F_I    (10)
    alpha_k = w * R_I * F_I / |A_I'r_I|^2                      (11)

`blocks` is $t$, at most $m$; "norm" and "norm_ceil" stand for the floor and the ceiling of $|A|_2^2$.
"""

from itertools import pairwise
from typing import Annotated, NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.csr import rows_at
from ...problems.linalg.spectrum import squared_norm, squared_row_norms
from ...problems.support.parameters import Positive, Within
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.direction import Direction, direction, gather, squared_length
from ..core.primitives.rows import Rows, axpy, reciprocal, residuals, rows_of
from ..core.primitives.sampling import partition, search, stream
from .sizes import Size, resolved

Relaxation = Annotated[float, Within("(0, 2)")]
Theta = Annotated[float, Within("[0, 1]")]


class State(NamedTuple):
    A: Rows
    b: np.ndarray
    x: np.ndarray
    order: np.ndarray  # block i is order[start[i]:start[i + 1]]
    start: np.ndarray
    inverse: np.ndarray  # 1 / F_i
    frobenius: float  # |A|_F^2
    theta: float
    p: float
    mu: float
    stream: np.ndarray
    rows: np.ndarray  # 0, ..., m - 1: memory is read fastest in this order
    r: np.ndarray  # workspace (m,)
    eta: np.ndarray  # workspace: r on one block
    R: np.ndarray  # workspace (t,)
    g: Direction
    stepsize: float = 0.0  # alpha / zeta, or w


@kernel
def choose_block(s: State) -> int:
    residuals(s.A, s.b, s.x, s.rows, s.r)
    total = largest = 0.0
    for i in range(s.R.size):
        s.R[i] = power_sum(s, i, 2.0, 1.0)
        total, largest = total + s.R[i], max(largest, s.R[i] * s.inverse[i])
    threshold = s.theta * largest + (1 - s.theta) * total / s.frobenius
    threshold = min(threshold, largest)  # rounding must not empty U
    for i in range(s.R.size):  # R becomes the weights
        if s.R[i] * s.inverse[i] < threshold:
            s.R[i] = 0.0
        elif s.p != 2 or s.mu != 2:  # scaled by |r|, so that high powers stay in range
            s.R[i] = power_sum(s, i, s.p, np.sqrt(total)) ** (s.mu / s.p)
    return max(search(s.R, s.stream), 0)


@kernel
def power_sum(s: State, i: int, p: float, scale: float) -> float:
    """|r on I_i|_p^p / scale^p"""
    total = 0.0
    for row in s.order[s.start[i] : s.start[i + 1]]:
        total += (max(float(s.r[row]), 0.0) / scale) ** p
    return total


@kernel
def gather_block(s: State, i: int) -> float:
    """g = A_Ii' r_Ii. Returns R_i."""
    block = s.order[s.start[i] : s.start[i + 1]]
    for k in range(block.size):
        s.eta[k] = s.r[block[k]]
    return gather(s.A, block, s.eta, s.g)


@kernel
def constant_step(s: State) -> None:
    i = choose_block(s)
    gather_block(s, i)
    axpy(s.g.row, 0, -s.stepsize * s.inverse[i], s.x)


@kernel
def adaptive_step(s: State) -> None:
    R = gather_block(s, choose_block(s))
    length = squared_length(s.g.row)
    if length > 0:
        axpy(s.g.row, 0, -s.stepsize * R / length, s.x)  # F_i cancels


def prepare(
    A: Matrix,
    b: np.ndarray,
    x: np.ndarray,
    rng: np.random.Generator,
    blocks: Size,
    theta: float,
    p: float,
    mu: float | None,
) -> State:
    m = A.shape[0]
    t = resolved(blocks, A)
    order, start = rng.permutation(m).astype(np.uint32), partition(m, t)
    F = np.add.reduceat(squared_row_norms(A)[order], start[:-1])
    choice = (theta, p, mu or p, stream(rng))
    workspace = (np.arange(m, dtype=np.uint32), np.zeros(m), np.zeros(m // t + 1), np.zeros(t), direction(A, m))
    return State(rows_of(A), b, x, order, start, reciprocal(F), float(F.sum()), *choice, *workspace)


@method(constant_step, allocates=False)
def grabp_c(
    A: Matrix,
    b: np.ndarray,
    x: np.ndarray,
    rng: np.random.Generator,
    *,
    alpha: Relaxation = 1.95,
    blocks: Size = 10,
    theta: Theta = 0.5,
    p: Positive = 2.0,
    mu: Positive | None = None,
) -> State:
    s = prepare(A, b, x, rng, blocks, theta, p, mu)
    norms = np.array([squared_norm(rows_at(A, s.order[first:end])) for first, end in pairwise(s.start.tolist())])
    zeta = float(np.max(norms * s.inverse)) or 1.0
    return s._replace(stepsize=alpha / zeta)


@method(adaptive_step, allocates=False)
def grabp_a(
    A: Matrix,
    b: np.ndarray,
    x: np.ndarray,
    rng: np.random.Generator,
    *,
    w: Relaxation = 1.95,
    blocks: Size = 10,
    theta: Theta = 0.5,
    p: Positive = 2.0,
    mu: Positive | None = None,
) -> State:
    return prepare(A, b, x, rng, blocks, theta, p, mu)._replace(stepsize=w)
