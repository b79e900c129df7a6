"""Generalized randomized multiple row-action method (GRMR) for Ax <= b.

Song, Bao, Xing and Li, "On randomized multiple row-action methods for linear feasibility problems"
(2024), Algorithm 2. Let $u$ be the step of `rmr` at $x_k$, with its `alpha`, `block_size` and `block_order`.
From $z_0 = x_0$:

    z_k     = x_k + u
    x_{k+1} = (1 - xi) z_k + xi z_{k-1}

This is the mixing of `gskm`, and is computed in the same form. A block with no violated row still mixes.
"""

from typing import NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.momentum import coast, push, with_momentum
from ..core.primitives.rows import Point
from .gskm import Xi
from .rmr import Alpha, BlockOrder, Blocks, block_step, consecutive_blocks
from .sizes import Size


class State(NamedTuple):
    x: Point
    blocks: Blocks
    alpha: float
    xi: float


@kernel
def step(s: State) -> None:
    length = block_step(s.blocks, s.x)
    coast(s.x)
    if length > 0:
        u = -s.alpha * length
        push(s.blocks.g.row, 0, (1 - s.xi) * u, s.xi * s.xi * u, s.x)


@method(step, allocates=False)
def grmr(
    A: Matrix,
    b: np.ndarray,
    x: np.ndarray,
    rng: np.random.Generator,
    *,
    alpha: Alpha = 1.0,
    block_size: Size = 20,
    xi: Xi = -0.2,
    block_order: BlockOrder = "by_norm",
) -> State:
    blocks = consecutive_blocks(A, b, block_size, rng, block_order)
    return State(with_momentum(A, x, -xi, blocks.eta.size), blocks, alpha, xi)
