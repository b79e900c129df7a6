"""Randomized multiple row-action method (RMR) for Ax <= b.

Song, Bao, Xing and Li, "On randomized multiple row-action methods for linear feasibility problems"
(2024), Algorithm 1. Draw a block U of consecutive rows in proportion to |A_U|_F^2. With
eta = (A_U x - b_U)+:

    x -= alpha * |eta|^2 / |A_U' eta|^2 * A_U' eta

A block with no violated row counts as an iteration. `block_size` is tau, and the last block may be
shorter; "norm" stands for floor(|A|_2^2).
"""

from typing import Annotated, Literal, NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.spectrum import floor_of_squared_norm, squared_row_norms
from ...problems.support.parameters import Count, Within
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.direction import Direction, direction, gather, squared_length
from ..core.primitives.rows import Point, Rows, axpy, residuals, rows_of
from ..core.primitives.sampling import Weighted, draw, weighted

Alpha = Annotated[float, Within("(0, 2)")]
BlockSize = Count | Literal["norm"]


class Blocks(NamedTuple):
    A: Rows
    b: np.ndarray
    rows: np.ndarray  # 0, ..., m - 1
    choices: Weighted
    eta: np.ndarray  # workspace (tau,)
    g: Direction


def consecutive_blocks(A: Matrix, b: np.ndarray, block_size: BlockSize, rng: np.random.Generator) -> Blocks:
    m = A.shape[0]
    tau = min(floor_of_squared_norm(A) if block_size == "norm" else block_size, m)
    weights = np.add.reduceat(squared_row_norms(A), np.arange(0, m, tau))
    rows = np.arange(m, dtype=np.uint32)
    return Blocks(rows_of(A), b, rows, weighted(weights, rng), np.zeros(tau), direction(A, tau))


@kernel
def block_step(s: Blocks, x: Point) -> float:
    """Set g = A_U' eta for a new block U, and return |eta|^2 / |g|^2, or 0 if there is no step."""
    first = draw(s.choices) * s.eta.size
    U = s.rows[first : first + s.eta.size]
    residuals(s.A, s.b, x, U, s.eta)
    violation = gather(s.A, U, s.eta, s.g)
    length = squared_length(s.g.row) if violation > 0 else 0.0
    return violation / length if length > 0 else 0.0


class State(NamedTuple):
    x: np.ndarray
    blocks: Blocks
    alpha: float


@kernel
def step(s: State) -> None:
    length = block_step(s.blocks, s.x)
    if length > 0:
        axpy(s.blocks.g.row, 0, -s.alpha * length, s.x)


@method(step, allocates=False)
def rmr(
    A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator, *, alpha: Alpha = 1.0, block_size: BlockSize = 20
) -> State:
    return State(x, consecutive_blocks(A, b, block_size, rng), alpha)
