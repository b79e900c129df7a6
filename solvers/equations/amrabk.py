"""RABK with adaptive heavy-ball momentum (AmRABK) for consistent equations Ax = b.

Zeng, Han, Su and Xie, "On adaptive stochastic heavy ball momentum for solving linear systems" (2024). Draw a block
$J$ of `block_size` rows as `rabk` does. With $r = Ax - b$, $g = A_J'r_J$ and the last step $v$, go to the point of
$x + span(g, v)$ that is nearest to the solutions:

    x -= |r_J|^2 / (|g|^2 |v|^2 - (g'v)^2) * (|v|^2 g - (g'v) v)

At first, and where $g$ and $v$ are nearly parallel, take RABK's step. So too where $r_J$ is down to rounding: the
formula assumes that the last step was exact, and would build on its error.
"""

from typing import NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.support.parameters import Count
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.blocks import Paving, dense_direction, draw_block, paving, summed
from ..core.primitives.direction import Direction
from ..core.primitives.rows import dot

PARALLEL = 1e-12  # the squared sine of the angle between g and v
ROUNDING = float(np.finfo(float).eps) ** 2


class State(NamedTuple):
    b: np.ndarray
    x: np.ndarray
    blocks: Paving
    g: Direction  # dense, as v soon is
    v: np.ndarray  # (1, n)
    x_row: np.ndarray  # x, as (1, n)


@kernel
def step(s: State) -> None:
    J, frobenius = draw_block(s.blocks, s.b, s.x)
    squares = summed(s.blocks.A, J, s.blocks.r, s.g)
    g, v = s.g.row, s.v
    gg, gv, vv = dot(g, 0, g[0]), dot(g, 0, v[0]), dot(v, 0, v[0])
    along = gv / vv if vv > 0 else 0.0
    across = gg - along * gv  # D / |v|^2
    if across <= PARALLEL * gg or squares <= ROUNDING * frobenius * dot(s.x_row, 0, s.x):
        along, across = 0.0, gg
    t = squares / across if across > 0 else 0.0
    for j in range(s.x.size):
        v[0, j] = t * (along * v[0, j] - g[0, j])
        s.x[j] += v[0, j]


@method(step, solves="equations", allocates=False)
def amrabk(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator, *, block_size: Count = 30) -> State:
    blocks = paving(A, rng.permutation(b.size), min(block_size, b.size), rng)
    return State(b, x, blocks, dense_direction(x.size), np.zeros((1, x.size)), x[None])
