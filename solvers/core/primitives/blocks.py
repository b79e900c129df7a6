"""Fixed blocks of equations, drawn in proportion to their squared Frobenius norms."""

from typing import NamedTuple

import numpy as np

from ....problems.linalg.arrays import Matrix
from ....problems.linalg.spectrum import squared_row_norms
from ..compiling.compiler import kernel, when
from .direction import Direction, _combine
from .rows import Rows, residuals, rows_of
from .sampling import Weighted, draw, weighted


class Paving(NamedTuple):
    A: Rows
    order: np.ndarray  # cut into blocks of r.size rows; the last may be shorter
    choices: Weighted
    r: np.ndarray  # workspace: one block's residual


def paving(A: Matrix, order: np.ndarray, size: int, rng: np.random.Generator) -> Paving:
    weights = np.add.reduceat(squared_row_norms(A)[order], np.arange(0, order.size, size))
    return Paving(rows_of(A), order.astype(np.uint32), weighted(weights, rng), np.zeros(size))


def dense_direction(n: int) -> Direction:
    """A workspace for `summed`, for a method that passes over all n columns anyway."""
    return Direction(np.zeros((1, n)), np.zeros(0, np.uint32), np.zeros(0, np.uint32))


@kernel
def draw_block(p: Paving, b: np.ndarray, x: np.ndarray) -> tuple[np.ndarray, float]:
    """Draw a block J, and put A_J x - b_J in `r`. Returns J and |A_J|_F^2."""
    block = draw(p.choices)
    J = p.order[block * p.r.size : (block + 1) * p.r.size]
    residuals(p.A, b, x, J, p.r)
    return J, p.choices.weights[block]


@kernel
def summed(A: Rows, rows: np.ndarray, r: np.ndarray, g: Direction) -> float:
    """g = A[rows]'r. Returns |r|^2."""
    _combine(A, rows, r, g.row, g.slot)
    return _squares(r[: rows.size])


def _squares(r: np.ndarray) -> float:
    raise NotImplementedError


@when(_squares, reorder=True)
def _(r: np.ndarray) -> float:
    total = 0.0
    for k in range(r.size):
        total += r[k] * r[k]
    return total
