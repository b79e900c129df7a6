"""Maximal weighted residual Kaczmarz (MWRK) for consistent equations Ax = b.

Du and Gao, "A new theoretical estimate for the convergence rate of the maximal weighted residual Kaczmarz algorithm"
(2019). With $r = Ax - b$, project on the farthest hyperplane, which is that of the largest $r_i^2 / |a_i|^2$:

    x -= r_i / |a_i|^2 * a_i

`motzkin` takes the largest residual, which is the same row only if all have one norm.
"""

from typing import NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.spectrum import squared_row_norms
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.gram import Gram, follow, gram_of, single_steps
from ..core.primitives.ranking import STALE, Ranking, farthest, ranking, renewed
from ..core.primitives.rows import axpy, first_residual, residuals


class GreedyState(NamedTuple):
    G: Gram
    b: np.ndarray
    x: np.ndarray
    ranks: Ranking  # of r = Ax - b


def greedy_state(A: Matrix, b: np.ndarray, x: np.ndarray, norms: np.ndarray, least_steps: int) -> GreedyState:
    return GreedyState(gram_of(A, least_steps), b, x, ranking(-first_residual(A, b, x), norms))


@kernel
def refresh(s: GreedyState) -> None:
    if s.ranks.phase[0] == STALE:
        residuals(s.G.A, s.b, s.x, s.G.rows, s.ranks.r)
        renewed(s.ranks)


@kernel
def project(s: GreedyState, i: int) -> None:
    t = -s.ranks.r[i] * s.ranks.inverse[i]
    axpy(s.G.A, i, t, s.x)
    follow(s.G, i, t, s.ranks)


@kernel
def step(s: GreedyState) -> None:
    refresh(s)
    project(s, farthest(s.ranks))


@method(step, solves="equations", allocates=False)
def mwrk(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> GreedyState:
    return greedy_state(A, b, x, squared_row_norms(A), single_steps(A))
