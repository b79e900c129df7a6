"""Quantile randomized Kaczmarz (QuantileRK) for tall equations Ax = b in which some entries of b are corrupted.

Haddock, Needell, Rebrova and Swartworth, "Quantile-based iterative methods for corrupted systems of linear equations"
(2020). Row $i$ is at the distance $abs(b_i - a_i'x) / |a_i|$ from $x$. Take `sample` rows uniformly without
replacement, and let $Q$ be the $ceil(q * sample)$-th smallest of their distances. Draw one more row $i$ uniformly,
and if its distance is at most $Q$:

    x += (b_i - a_i'x) / |a_i|^2 * a_i

A skipped step counts. `q` should be below the share of sound rows. A zero row has no distance and is never drawn,
and a sample is at most all the other rows.
"""

import math
from typing import Annotated, NamedTuple

import numpy as np

from ...problems.linalg.arrays import Matrix
from ...problems.linalg.spectrum import squared_row_norms
from ...problems.support.parameters import Count, Within
from ..core.compiling.compiler import kernel
from ..core.method import method
from ..core.primitives.rows import Rows, axpy, dot, reciprocal, residuals, rows_of
from ..core.primitives.sampling import Subsets, resample, stream, uniform


class State(NamedTuple):
    A: Rows
    b: np.ndarray
    x: np.ndarray
    scale: np.ndarray  # 1 / |a_i|
    rows: Subsets
    r: np.ndarray  # workspace (sample,)
    rank: int  # of Q in the sample, from 1


@kernel
def step(s: State) -> None:
    resample(s.rows)
    sample = s.rows.sample
    residuals(s.A, s.b, s.x, sample, s.r)
    i = int(s.rows.order[int(uniform(s.rows.stream) * s.rows.order.size)])
    distance = (s.b[i] - dot(s.A, i, s.x)) * s.scale[i]
    # It is at most Q if fewer than `rank` rows are nearer, which takes no sorting. Rounding must not count row i.
    nearer = 0
    for k in range(sample.size):
        nearer += (abs(s.r[k]) * s.scale[sample[k]] < abs(distance)) & (sample[k] != i)
    if nearer < s.rank:
        axpy(s.A, i, distance * s.scale[i], s.x)


@method(step, solves="equations", allocates=False)
def quantile_rk(
    A: Matrix,
    b: np.ndarray,
    x: np.ndarray,
    rng: np.random.Generator,
    *,
    q: Annotated[float, Within("(0, 1]")] = 0.7,
    sample: Count = 400,
) -> State:
    scale = np.sqrt(reciprocal(squared_row_norms(A)))
    order = (np.flatnonzero(scale) if scale.any() else np.arange(b.size)).astype(np.uint32)
    size = min(sample, order.size)
    rank = math.ceil(q * size * (1 - 1e-12))  # 0.55 * 100 rounds to above 55
    return State(rows_of(A), b, x, scale, Subsets(order, order[:size], stream(rng)), np.zeros(size), rank)
