"""Randomized average block Kaczmarz (RABK) for consistent equations Ax = b.

Necoara, "Faster randomized block Kaczmarz algorithms" (2019), in the form that Zeng, Han, Su and Xie use. The rows are
permuted once and cut into blocks of `block_size`. Draw a block $J$ in proportion to $|A_J|_F^2$. With $r = Ax - b$:

    x -= |r_J|^2 / |A_J'r_J|^2 * A_J'r_J
"""

from typing import NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.support.parameters import Count
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.blocks import Paving, draw_block, paving, summed
from ..core.primitives.direction import Direction, direction, squared_length
from ..core.primitives.rows import axpy


class State(NamedTuple):
    b: np.ndarray
    x: np.ndarray
    blocks: Paving
    g: Direction


@kernel
def step(s: State) -> None:
    J, _ = draw_block(s.blocks, s.b, s.x)
    squares = summed(s.blocks.A, J, s.blocks.r, s.g)
    length = squared_length(s.g.row)
    if length > 0:
        axpy(s.g.row, 0, -squares / length, s.x)


@method(step, solves="equations", allocates=False)
def rabk(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator, *, block_size: Count = 30) -> State:
    size = min(block_size, b.size)
    return State(b, x, paving(A, rng.permutation(b.size), size, rng), direction(A, size))
