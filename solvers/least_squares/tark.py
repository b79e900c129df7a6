"""Tail-averaged randomized Kaczmarz (TARK) for min |Ax - b|.

Epperly, Goldshlager and Webber, "Randomized Kaczmarz with tail averaging" (2024). Let $y_k$ be the iterates of `rk`,
and $B$ the `burn_in`. The iterate after $t$ steps is $y_t$ while $t <= B$, and then

    x = (y_{B+1} + ... + y_t) / (t - B)

On inconsistent equations its error falls as $t^{-1/2}$, where that of RK stops at a horizon. That is too slow for a
small tolerance. The authors suggest $B = t / 2$. As $t$ is not known beforehand, our default for $B$ is the largest
power of two that is at most $t / 2$.

The kernel holds $x$ as $y_t - lag / (t - B)$, where $lag$ is the sum of $(k - 1 - B)(y_k - y_{k-1})$ over the tail. So
a step touches only the columns of its row.
"""

from typing import NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.support.parameters import Natural
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.momentum import Lazy
from ..core.primitives.rows import CSR, axpy, dot
from ..core.primitives.sampling import draw
from ..equations.rk import RowState, row_state


class State(NamedTuple):
    x: Lazy
    rk: RowState  # moves y
    lag: np.ndarray
    counts: np.ndarray  # t and B
    doubles: bool  # whether B follows t
    older: np.ndarray  # the sum of the iterates that the next doubling drops from the tail


@kernel
def step(s: State) -> None:
    rk, t, burn_in = s.rk, s.counts[0] + 1, s.counts[1]
    i = draw(rk.rows)
    length = (rk.b[i] - dot(rk.A, i, rk.x)) * rk.inverse[i]
    axpy(rk.A, i, length, rk.x)
    if t - 1 > burn_in:
        axpy(rk.A, i, (t - 1 - burn_in) * length, s.lag)
    if s.doubles and t & (t - 1) == 0:  # a power of two: keep the latest half
        for j in range(s.lag.size):
            s.older[j] = (t - burn_in) * rk.x[j] - s.lag[j] - s.older[j]
            s.lag[j] = (t - t // 2) * rk.x[j] - s.older[j]
        burn_in = t // 2
    s.counts[0], s.counts[1] = t, burn_in
    s.x.scale[0] = 1 / max(t - burn_in, 1)


@method(step, solves="least_squares", allocates=False)
def tark(A: Matrix, b: np.ndarray, x: np.ndarray, rng: np.random.Generator, *, burn_in: Natural | None = None) -> State:
    lag, columns = np.zeros(x.size), np.arange(x.size, dtype=np.uint32)
    mean = Lazy(x, CSR(lag, columns, np.array([0, x.size], np.uint64)), columns, np.ones(1), 0.0)
    counts = np.array([0, min(burn_in or 0, 2**62)])
    return State(mean, row_state(A, b, x, rng), lag, counts, burn_in is None, np.zeros(x.size))
