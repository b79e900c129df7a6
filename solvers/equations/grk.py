"""Greedy randomized Kaczmarz (GRK) for consistent equations Ax = b.

Bai and Wu, SIAM J. Sci. Comput. 40 (2018), and with theta, Appl. Math. Lett. 83 (2018). With r = Ax - b and
d_i = r_i^2 / |a_i|^2, draw a row in proportion to r_i^2 from

    U(theta) = {i : d_i >= theta max d + (1 - theta) |r|^2 / |A|_F^2},

and project on its hyperplane.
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
