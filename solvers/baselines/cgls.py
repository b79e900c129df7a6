"""CGLS, conjugate gradients on the normal equations, as a baseline for min |Ax - b|.

Hestenes and Stiefel, "Methods of conjugate gradients for solving linear systems" (1952). From $r = b - Ax$ and
$p = s = A'r$, with $q = Ap$ and $alpha = |s|^2 / |q|^2$:

    x += alpha p,    r -= alpha q
    p = A'r + |A'r|^2 / |s|^2 * p,    s = A'r

$A'A$ is never formed. In exact arithmetic these are the iterates of `lsqr`. The kernel works on $A$ and $r$ scaled by
powers of two.
"""

from typing import NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.scaling import norm, unit
from ...problems.linalg.work import one_pass, spend
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.blocks import dense_direction, summed
from ..core.primitives.direction import Direction
from ..core.primitives.rows import Rows, dot, first_residual, residuals, rows_of

ROUNDING = float(np.finfo(float).eps) ** 2


class State(NamedTuple):
    A: Rows
    x: np.ndarray
    r: np.ndarray  # over r_unit
    p: np.ndarray  # over r_unit * A_unit^2, which keeps q near r in size
    q: np.ndarray  # (1, m)
    s: Direction
    rows: np.ndarray  # 0, ..., m - 1
    zeros: np.ndarray  # (m,)
    r_unit: float
    scale: float  # 1 / A_unit^2
    sums: np.ndarray  # |s|^2 * scale, and an estimate of |A|_F^2 * scale
    exhausted: np.ndarray  # one flag


@kernel
def step(c: State) -> None:
    if c.exhausted[0]:
        return
    gamma, q, s = c.sums[0], c.q[0], c.s.row
    residuals(c.A, c.zeros, c.p, c.rows, q)
    alpha = gamma / dot(c.q, 0, q)
    for i in range(q.size):
        c.r[i] -= alpha * q[i]
    squares = summed(c.A, c.rows, c.r, c.s)
    c.sums[0], c.sums[1] = dot(s, 0, s[0]) * c.scale, c.sums[1] + 1 / alpha
    length, beta, overlap = alpha * c.r_unit, c.sums[0] / gamma, dot(s, 0, c.p)
    for j in range(c.x.size):
        c.x[j] += length * c.p[j]
        c.p[j] = c.scale * s[0, j] + beta * c.p[j]
    # Once s is mere rounding, it is no longer orthogonal to the last p, and further steps would diverge.
    c.exhausted[0] = squares <= ROUNDING or c.sums[0] <= ROUNDING * c.sums[1] * squares or abs(overlap) > gamma / 4


@method(step, solves="least_squares", allocates=False, exhausted=lambda s: s.exhausted[0])
def cgls(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> State:
    r = first_residual(A, b, x)
    r_unit = unit(norm(r))
    r = r / r_unit
    s = A.T @ r
    spend(one_pass(A))
    size, m = norm(s), b.size
    scale = unit(max(size, 1e-150)) ** -2
    workspace = (np.zeros((1, m)), dense_direction(x.size), np.arange(m, dtype=np.uint32), np.zeros(m))
    sums = np.array([size * size * scale, 0.0])
    return State(rows_of(A), x, r, s * scale, *workspace, r_unit, scale, sums, np.array([size < 1e-150]))
