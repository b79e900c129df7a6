"""The steps of `two_cut` in a metric, which also note the residual that they meet.

A block is made of short runs of rows from all over A, as neighbours are often alike.
"""

from typing import NamedTuple

import numpy as np

from ..core.compiling.compiler import Entry, kernel
from ..core.compiling.internals import multiply_adds_so_far
from ..core.primitives.direction import Direction
from ..core.primitives.rows import Rows, dot
from ..inequalities.two_cut import Cut, multipliers, new_cut
from .metric import steepest

RUN = 32  # consecutive rows
RELAX = (1.1, 1.6)  # where many rows are violated, as around a single feasible point; and where few are
MANY = 0.3  # of a block's rows


class Blocks(NamedTuple):
    runs: int
    stride: int  # from one run to the next
    U: np.ndarray  # workspace: one block's rows
    seen: np.ndarray  # (3, blocks), at each one's last visit: its squared residual, its violated rows and all its rows
    place: np.ndarray  # the next block, and how many in a row were satisfied


class Old(NamedTuple):
    """The old cut."""

    factor: np.ndarray  # the metric's
    u: np.ndarray  # (1, n): its normal
    v: np.ndarray  # the direction of steepest ascent along u
    h: np.ndarray  # workspace: the same for the new cut
    relax: np.ndarray  # one number: that of the last step


@Entry
def take_steps(
    A: Rows,
    b: np.ndarray,
    weights: np.ndarray,
    r: np.ndarray,
    g: Direction,
    blocks: Blocks,
    old: Old,
    x: np.ndarray,
    floor: float,
    count: int,
) -> tuple[int, int]:
    """Fewer than `count` if a whole sweep finds nothing violated."""
    cut, seen, place = Cut(A, b, weights, r, g), blocks.seen, blocks.place
    for k in range(count):
        block = place[0]
        U = blocks.U[: _list_rows(blocks, block, b.size)]
        c, squares, violated = new_cut(cut, U, x, floor)
        seen[0, block], seen[1, block], seen[2, block] = squares, violated, U.size
        place[0], place[1] = (block + 1) % seen.shape[1], 0 if violated else place[1] + 1
        if place[1] == seen.shape[1]:
            return k + 1, multiply_adds_so_far()
        if c > 0:
            _project(g.row, c, old, 1.0 if floor < 0 else RELAX[0] if violated > MANY * U.size else RELAX[1], x)
    return count, multiply_adds_so_far()


@kernel
def _list_rows(blocks: Blocks, block: int, m: int) -> int:
    """Put the block's rows in U, and return their number."""
    size, count = 0, blocks.seen.shape[1]
    for run in range(block * blocks.runs // count, (block + 1) * blocks.runs // count):
        first = run * blocks.stride % blocks.runs * RUN
        for i in range(first, min(first + RUN, m)):
            blocks.U[size], size = i, size + 1
    return size


@kernel
def _project(g: np.ndarray, c: float, old: Old, relax: float, x: np.ndarray) -> None:
    u, v, h = old.u, old.v, old.h
    steepest(old.factor, g[0], h)
    gg, uu = dot(g, 0, h), dot(u, 0, v)
    if gg > 0:
        alpha, beta = multipliers(gg, dot(g, 0, v), uu, c, (1 - old.relax[0]) * uu)
        old.relax[0] = relax
        for j in range(x.size):
            u[0, j], v[j] = alpha * g[0, j] + beta * u[0, j], alpha * h[j] + beta * v[j]
            x[j] -= relax * v[j]
