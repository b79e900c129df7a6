"""Kaczmarz's own method, or ART, for consistent equations Ax = b.

Kaczmarz (1937), and in tomography Gordon, Bender and Herman (1970). Project on each row in turn:

    x += relax * (b_i - a_i'x) / |a_i|^2 * a_i

The `order` is as given, shuffled once, or reshuffled before each sweep. A zero row takes its turn. $x_0$ and every
iterate are projected on the box from `lower` to `upper`. With noise in $b$ the iterates tend to a cycle.
"""

from typing import Annotated, Literal, NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.spectrum import squared_row_norms
from ...problems.support.parameters import Within
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.rows import Rows, axpy, dot, reciprocal, rows_of
from ..core.primitives.sampling import stream, uniform
from .box import Box, axpy_in_box, enter_box

Order = Literal["given", "shuffled", "reshuffled"]


class State(NamedTuple):
    A: Rows
    b: np.ndarray
    x: np.ndarray
    inverse: np.ndarray  # relax / |a_i|^2
    rows: np.ndarray
    turn: np.ndarray  # one number: the next place in `rows`
    shuffles: np.ndarray  # one number: the sweeps that are still to be shuffled
    stream: np.ndarray
    box: Box


@kernel
def step(s: State) -> None:
    k, m = s.turn[0], s.rows.size
    if s.shuffles[0] > 0:  # Fisher and Yates's shuffle, a place at a time, so that a short run pays for no more
        other = k + int(uniform(s.stream) * (m - k))
        s.rows[k], s.rows[other] = s.rows[other], s.rows[k]
    i = int(s.rows[k])
    length = (s.b[i] - dot(s.A, i, s.x)) * s.inverse[i]
    if s.box.bounded:
        axpy_in_box(s.A, i, length, s.x, s.box)
    else:
        axpy(s.A, i, length, s.x)
    s.turn[0] += 1
    if s.turn[0] == m:
        s.turn[0], s.shuffles[0] = 0, s.shuffles[0] - 1


@method(step, solves="equations", allocates=False)
def cyclic(
    A: Matrix,
    b: np.ndarray,
    x: np.ndarray,
    rng: np.random.Generator,
    *,
    order: Order = "given",
    relax: Annotated[float, Within("(0, 2)")] = 1.0,
    lower: float | None = None,
    upper: float | None = None,
) -> State:
    rows = np.arange(b.size, dtype=np.uint32)
    shuffles = np.array([{"given": 0, "shuffled": 1, "reshuffled": np.inf}[order]], float)
    inverse, box = relax * reciprocal(squared_row_norms(A)), enter_box(x, lower, upper)
    return State(rows_of(A), b, x, inverse, rows, np.zeros(1, int), shuffles, stream(rng), box)
