"""Greedy randomized coordinate descent (GRCD) for min |Ax - b|.

Bai and Wu, "On greedy randomized coordinate descent methods for solving large linear least-squares problems" (2019).
It makes the choice of `grk` among the columns. With $s = A'(Ax - b)$ and $d_j = s_j^2 / |A_j|^2$, draw $j$ in
proportion to $s_j^2$ among those with $2 d_j >= max_k d_k + |s|^2 / |A|_F^2$:

    x_j -= s_j / |A_j|^2
"""

from typing import NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.spectrum import squared_row_norms
from ...problems.linalg.work import one_pass, spend
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.gram import Gram, follow, gram_of, single_steps
from ..core.primitives.ranking import STALE, Ranking, draw_greedy, ranking, renewed
from ..core.primitives.rows import axpy, first_residual, residuals, transposed
from ..core.primitives.sampling import Weighted, weighted


class State(NamedTuple):
    G: Gram  # of A', whose rows are the columns
    b: np.ndarray
    x: np.ndarray
    ranks: Ranking  # of s
    columns: Weighted
    r: np.ndarray  # workspace (m,)


@kernel
def recompute(s: State) -> None:
    for i in range(s.r.size):
        s.r[i] = -s.b[i]
    for j in range(s.x.size):
        if s.x[j] != 0:
            axpy(s.G.A, j, s.x[j], s.r)
    residuals(s.G.A, s.G.zeros, s.r, s.G.rows, s.ranks.r)
    renewed(s.ranks)


@kernel
def step(s: State) -> None:
    if s.ranks.phase[0] == STALE:
        recompute(s)
    j = draw_greedy(s.ranks, s.columns, 0.5)
    t = -s.ranks.r[j] * s.ranks.inverse[j]
    s.x[j] += t
    follow(s.G, j, t, s.ranks)


@method(step, solves="least_squares", allocates=False)
def grcd(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> State:
    At = transposed(A)
    norms, r = squared_row_norms(At), -first_residual(A, b, x)
    spend(one_pass(A))
    return State(gram_of(At, single_steps(A)), b, x, ranking(At @ r, norms), weighted(norms, rng), r)
