"""Randomized multiple row-action method (RMR) for Ax <= b.

Song, Bao, Xing and Li, "On randomized multiple row-action methods for linear feasibility problems"
(2024), Algorithm 1. Draw a block $U$ of consecutive rows in proportion to $|A_U|_F^2$. With
$eta = (A_U x - b_U)+$:

    x -= alpha * |eta|^2 / |A_U' eta|^2 * A_U' eta

A block with no violated row counts as an iteration. `block_size` is $tau$, and the last block may be
shorter; "norm" and "norm_ceil" stand for the floor and the ceiling of $|A|_2^2$.

The paper states only `block_order` "by_norm". With "uniform" all blocks are equally likely, and with
"reshuffled" each sweep visits every block once, in a new random order.
"""

from typing import Annotated, Literal, NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.spectrum import squared_row_norms
from ...problems.support.parameters import Within
from ..core.compiling.compiler import kernel, when
from ..core.method import method
from ..core.primitives.direction import Direction, direction, gather, squared_length
from ..core.primitives.rows import Point, Rows, axpy, residuals, rows_of
from ..core.primitives.sampling import Weighted, draw, stream, uniform, weighted
from .sizes import Size, resolved

Alpha = Annotated[float, Within("(0, 2)")]
BlockOrder = Literal["by_norm", "uniform", "reshuffled"]


class Sweeps(NamedTuple):
    order: np.ndarray  # of the blocks
    turn: np.ndarray  # one number: the next place in `order`
    stream: np.ndarray


def next_block(choices: Weighted | Sweeps) -> int:
    raise NotImplementedError


@when(next_block, choices=Weighted)
def _(choices: Weighted) -> int:
    return draw(choices)


@when(next_block, choices=Sweeps)
def _(choices: Sweeps) -> int:
    """Fisher and Yates's shuffle, a place at a time."""
    order, k = choices.order, choices.turn[0]
    other = k + int(uniform(choices.stream) * (order.size - k))
    order[k], order[other] = order[other], order[k]
    choices.turn[0] = (k + 1) % order.size
    return int(order[k])


class Blocks(NamedTuple):
    A: Rows
    b: np.ndarray
    rows: np.ndarray  # 0, ..., m - 1
    choices: Weighted | Sweeps
    eta: np.ndarray  # workspace (tau,)
    g: Direction


def consecutive_blocks(
    A: Matrix, b: np.ndarray, block_size: Size, rng: np.random.Generator, block_order: BlockOrder = "by_norm"
) -> Blocks:
    m, tau = A.shape[0], resolved(block_size, A)
    firsts = np.arange(0, m, tau)
    match block_order:
        case "by_norm":
            choices = weighted(np.add.reduceat(squared_row_norms(A), firsts), rng)
        case "uniform":
            choices = weighted(np.ones(firsts.size), rng)
        case "reshuffled":
            choices = Sweeps(np.arange(firsts.size), np.zeros(1, int), stream(rng))
    return Blocks(rows_of(A), b, np.arange(m, dtype=np.uint32), choices, np.zeros(tau), direction(A, tau))


@kernel
def block_step(s: Blocks, x: Point) -> float:
    """Set g = A_U' eta for a new block U, and return |eta|^2 / |g|^2, or 0 if there is no step."""
    first = next_block(s.choices) * s.eta.size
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
    A: Matrix,
    b: np.ndarray,
    x: np.ndarray,
    rng: np.random.Generator,
    *,
    alpha: Alpha = 1.0,
    block_size: Size = 20,
    block_order: BlockOrder = "by_norm",
) -> State:
    return State(x, consecutive_blocks(A, b, block_size, rng, block_order), alpha)
