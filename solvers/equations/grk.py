"""Greedy randomized Kaczmarz (GRK) for consistent equations Ax = b.

Bai and Wu, "On greedy randomized Kaczmarz method for solving large sparse linear systems" (2018), with the $theta$ of
their relaxed method. Let $r = Ax - b$ and $d_i = r_i^2 / |a_i|^2$. Draw a row in proportion to $r_i^2$ among those with

    d_i >= theta max_j d_j + (1 - theta) |r|^2 / |A|_F^2

and project on its hyperplane:

    x -= r_i / |a_i|^2 * a_i
"""

from typing import Annotated, NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.spectrum import squared_row_norms
from ...problems.support.parameters import Within
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.gram import single_steps
from ..core.primitives.ranking import draw_greedy
from ..core.primitives.sampling import Weighted, weighted
from .mwrk import GreedyState, greedy_state, project, refresh

Theta = Annotated[float, Within("[0, 1]")]


class State(NamedTuple):
    x: np.ndarray
    greedy: GreedyState
    rows: Weighted
    theta: float


@kernel
def step(s: State) -> None:
    refresh(s.greedy)
    project(s.greedy, draw_greedy(s.greedy.ranks, s.rows, s.theta))


@method(step, solves="equations", allocates=False)
def grk(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator, *, theta: Theta = 0.5) -> State:
    norms = squared_row_norms(A)
    return State(x, greedy_state(A, b, x, norms, single_steps(A)), weighted(norms, rng), theta)
