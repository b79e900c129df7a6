"""Randomized extended average block Kaczmarz (REABK) for min |Ax - b|.

Du, Si and Sun, "Randomized extended average block Kaczmarz for solving least squares" (2020). Rows and columns are cut
into consecutive blocks of `block_size`, whose default is our choice. From $z = b$, draw a block $J$ of columns and a
block $I$ of rows, in proportion to their squared Frobenius norms:

    z -= alpha / |A_{:J}|_F^2 * A_{:J} A_{:J}'z
    x -= alpha / |A_I|_F^2 * A_I'(A_I x - b_I + z_I)

Here $alpha = relax / beta$, and $beta$ is the largest $|B|_2^2 / |B|_F^2$ of any block $B$.
"""

from typing import Annotated, NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.work import one_pass, spend
from ...problems.support.parameters import Count, Within
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.block_norms import largest_norm_ratio
from ..core.primitives.blocks import Paving, draw_block, paving
from ..core.primitives.rows import axpy, transposed

Relaxation = Annotated[float, Within("(0, 2)")]


class State(NamedTuple):
    x: np.ndarray
    c: np.ndarray  # b - z, which spares a subtraction in each step: A_:J'z = A_:J'b - A_:J'c
    Atb: np.ndarray
    rows: Paving
    columns: Paving
    alpha: float


@kernel
def descend(blocks: Paving, b: np.ndarray, x: np.ndarray, alpha: float) -> None:
    J, frobenius = draw_block(blocks, b, x)
    length = alpha / frobenius if frobenius > 0 else 0.0
    for k in range(J.size):
        axpy(blocks.A, J[k], -length * blocks.r[k], x)


@kernel
def step(s: State) -> None:
    descend(s.columns, s.Atb, s.c, s.alpha)
    descend(s.rows, s.c, s.x, s.alpha)


def consecutive(A: Matrix, block_size: int, rng: np.random.Generator) -> Paving:
    return paving(A, np.arange(A.shape[0]), min(block_size, A.shape[0]), rng)


@method(step, solves="least_squares", allocates=False)
def reabk(
    A: Matrix,
    b: np.ndarray,
    x: np.ndarray,
    rng: np.random.Generator,
    *,
    block_size: Count = 10,
    relax: Relaxation = 1.0,
) -> State:
    At = transposed(A)
    beta = max(largest_norm_ratio(A, block_size), largest_norm_ratio(At, block_size)) or 1.0
    rows, columns = consecutive(A, block_size, rng), consecutive(At, block_size, rng)
    spend(one_pass(A))
    return State(x, np.zeros_like(b), At @ b, rows, columns, relax / beta)
