"""Fast deterministic block Kaczmarz (FDBK) for consistent equations Ax = b.

Chen and Huang, "On a fast deterministic block Kaczmarz method for solving large-scale linear systems" (2022). Let
$eta$ be $Ax - b$ on the rows that `grk` draws from, with $theta = 1/2$, and 0 elsewhere:

    x -= |eta|^2 / |A'eta|^2 * A'eta
"""

from typing import NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.spectrum import squared_row_norms
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.blocks import summed
from ..core.primitives.direction import Direction, direction, squared_length
from ..core.primitives.gram import follow
from ..core.primitives.ranking import STALE, collect, farthest, threshold
from ..core.primitives.rows import axpy
from .mwrk import GreedyState, greedy_state, refresh

LEAST_STEPS = 20  # a few dozen are usual even on a well-conditioned system


class State(NamedTuple):
    x: np.ndarray
    greedy: GreedyState
    g: Direction


@kernel
def step(s: State) -> None:
    G, k = s.greedy.G, s.greedy.ranks
    refresh(s.greedy)
    count = collect(k, threshold(k, k.d[farthest(k)], 0.5))
    U, eta = k.members[:count], k.weights[:count]
    for p in range(count):
        eta[p] = k.r[U[p]]
    squares, length = summed(G.A, U, eta, s.g), squared_length(s.g.row)
    t = -squares / length if length > 0 else 0.0
    axpy(s.g.row, 0, t, s.x)
    if count < G.worth:
        for p in range(count):
            follow(G, int(U[p]), t * eta[p], k)
    else:
        k.phase[0] = STALE


@method(step, solves="equations", allocates=False)
def fdbk(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator) -> State:
    return State(x, greedy_state(A, b, x, squared_row_norms(A), LEAST_STEPS), direction(A, A.shape[0]))
