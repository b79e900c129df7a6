"""Projection on two cuts, for Ax <= b.

Take the next block $U$ of consecutive rows, scaled to unit norm. With $v = (A_U x - b_U)+$ and $g = A_U'v$, every
feasible $y$ lies in two half-spaces:

    g'(y - x) <= -|v|^2
    u'(y - x) <= -(1 - relax) |u|^2

The first is the new cut, on which `rmr` and `grabp_a` project. The second is the old cut, where the last step was
$-relax * u$. Find the projection $x - u$ of $x$ on their intersection, a 2 x 2 solve, and set

    x -= relax * u

A block with no violated row counts as an iteration, and keeps the old cut. `block_size` is by default 256, or as many
rows as hold $2n$ entries. On equations with `relax` = 1 this is the step of `amrabk`, and with one block it is
conjugate gradients in Craig's form. Surrogate constraints and deflected subgradients are the same idea.

No step moves away from a feasible $y$. It lies in the new cut, as

    g'(y - x) = v'(A_U y - b_U) - v'(A_U x - b_U) <= -|v|^2

If it lies in the old cut too, it is in the convex set on which $x$ is projected. So $u'(y - x + u) <= 0$, which is
the next old cut, and

    |x - relax * u - y|^2 <= |x - y|^2 - relax * (2 - relax) |u|^2

Where the cuts are parallel to rounding, the old one is dropped, and the proof stands. It also holds in any inner
product and for a `relax` that varies, as in `auto`.
"""

from typing import Annotated, NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.spectrum import squared_row_norms
from ...problems.linalg.work import one_pass
from ...problems.support.parameters import Count, Within
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.blocks import dense_direction, summed
from ..core.primitives.direction import Direction
from ..core.primitives.rows import Rows, dot, reciprocal, residuals, rows_of

PARALLEL = 1e-12  # the squared sine of the angle between g and u


class Cut(NamedTuple):
    A: Rows
    b: np.ndarray
    weights: np.ndarray  # 1 / |a_i|^2
    r: np.ndarray  # workspace: one block's residual
    g: Direction


@kernel
def new_cut(cut: Cut, U: np.ndarray, x: np.ndarray, floor: float) -> tuple[float, float, int]:
    """Set g, and return c, the unscaled |max(A_U x - b_U, floor)|^2 and the number of its terms. It overwrites U."""
    residuals(cut.A, cut.b, x, U, cut.r)
    count, c, squares = 0, 0.0, 0.0
    for k in range(U.size):  # no branch: about half the rows are violated, so it would be mispredicted
        i, violation = U[k], max(cut.r[k], floor)
        weighted = violation * cut.weights[i]
        U[count], cut.r[count] = i, weighted
        count, c, squares = count + (violation != 0), c + weighted * violation, squares + violation * violation
    if count:
        summed(cut.A, U[:count], cut.r, cut.g)
    return c, squares, count


@kernel
def multipliers(gg: float, gu: float, uu: float, c: float, old: float) -> tuple[float, float]:
    """The projection is x - alpha g - beta u, if x violates the new cut by c > 0 and the old one by `old`."""
    along = gu / uu if uu > 0 else 0.0
    across = gg - along * gu
    if old > 0 and old * along >= c:  # the old cut's own projection meets the new one
        return 0.0, old / uu
    if old <= c / gg * gu or across <= PARALLEL * gg:
        return c / gg, 0.0
    alpha = (c - old * along) / across
    return alpha, old / uu - alpha * along


class State(NamedTuple):
    x: np.ndarray
    cut: Cut
    u: np.ndarray  # (1, n)
    U: np.ndarray  # workspace: one block's rows
    first: np.ndarray  # one number: the next block's first row
    relax: float


@kernel
def step(s: State) -> None:
    first, m = s.first[0], s.cut.b.size
    U = s.U[: min(s.U.size, m - first)]
    for k in range(U.size):
        U[k] = first + k
    s.first[0] = (first + U.size) % m
    c = new_cut(s.cut, U, s.x, 0.0)[0]
    g, u = s.cut.g.row, s.u
    gg = dot(g, 0, g[0])
    if c > 0 and gg > 0:
        uu = dot(u, 0, u[0])
        alpha, beta = multipliers(gg, dot(g, 0, u[0]), uu, c, (1 - s.relax) * uu)
        for j in range(s.x.size):
            u[0, j] = alpha * g[0, j] + beta * u[0, j]
            s.x[j] -= s.relax * u[0, j]


def fitting_block(A: Matrix) -> int:
    """256 rows, or as many as hold 2n entries: a step passes over all n columns."""
    m, n = A.shape
    return max(256, 2 * n * m // max(one_pass(A), 1))


@method(step, allocates=False)
def two_cut(
    A: Matrix,
    b: np.ndarray,
    x: np.ndarray,
    rng: np.random.Generator,
    *,
    block_size: Count | None = None,
    relax: Annotated[float, Within("(0, 2)")] = 1.3,
) -> State:
    size = min(block_size or fitting_block(A), b.size)
    cut = Cut(rows_of(A), b, reciprocal(squared_row_norms(A)), np.zeros(size), dense_direction(x.size))
    return State(x, cut, np.zeros((1, x.size)), np.zeros(size, np.uint32), np.zeros(1, np.int64), relax)
