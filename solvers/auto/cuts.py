"""`two_cut` in a metric, on inequalities or equations, with an estimate of its own residual.

A block is made of short runs of rows from all over A, as neighbours are often alike.
"""

import math
from collections.abc import Iterator

import numpy as np

from ...problems.scaling import norm
from ..core.blocks import dense_direction
from ..core.counting import multiply_adds_so_far
from ..core.direction import Direction
from ..core.entry import Entry
from ..core.rows import Rows, dot
from ..inequalities.two_cut import Cut, fitting_block, multipliers, new_cut
from . import gram, prices
from .job import Job
from .metric import Metric, steepest
from .pace import Paced, Stride

RUN = 32  # consecutive rows
RELAX = (1.1, 1.6)  # where many rows are violated, as around a single feasible point; and where few are
MANY = 0.3  # of a block's rows
FEW, GRACE = 0.05, 10  # under this share of violated rows the end comes suddenly, so it gets this many more sweeps
GROWTH = 0.25  # a stride's length, as a share of the steps before it
TELLING = 30  # violated rows, from which on a few blocks speak for all
RUNAWAY = 1e6  # times |x| after the first stride: cuts that contradict each other throw x that far


def cuts(job: Job, metric: Metric) -> Paced:
    how = {0: "", 1: " on scaled columns"}.get(len(metric.factor), " in the metric of sampled rows")
    return Paced(job, f"two_cut{how}", _strides(job, metric))


def least_price(job: Job) -> float:
    """Of equations. However well conditioned, they take about 50 rows for each column."""
    return 50 * job.n * prices.row(job.A) + 10 * prices.CALL


def _strides(job: Job, metric: Metric) -> Iterator[Stride]:
    m, n, row_price = job.m, job.n, prices.row(job.A)
    overhead = 100 + 2 * n + 0.3 * metric.factor.size + (30 * n if len(metric.factor) > 1 else 0)
    runs = -(-m // RUN)
    blocks = max(1, int(m / max(fitting_block(job.A) / (2 if job.is_dense else 1), overhead / row_price)))
    step_price, per_block = overhead + row_price * m / blocks, -(-runs // blocks)
    floor, relax = 0.0 if job.kind == "inequalities" else -np.inf, np.ones(1)
    x, vectors, seen = job.x.copy(), np.zeros((3, n)), np.zeros((3, blocks))
    cut = (job.b, metric.weights, np.zeros(per_block * RUN), dense_direction(n))
    order, place = (np.zeros(per_block * RUN, np.uint32), runs, gram.stride(runs)), np.zeros(2, np.int64)
    done, reach, shortest = 0, 0.0, math.ceil(4 * prices.CALL / step_price)
    while True:
        count = min(max(shortest, int(min(GROWTH * done, 5e7 / step_price))), job.steps_left())
        (steps,) = _steps(job.sweeps.rows, *cut, *order, metric.factor, x, vectors, seen, place, floor, relax, count)
        length = norm(x)
        reach = reach or RUNAWAY * length
        if not length <= reach:
            yield Stride(job.x, steps, 0.0, math.inf, math.inf)
            return
        if place[1] >= blocks and floor == 0:
            job.offer_feasible(x, steps)
        done += steps
        size, violated, is_telling = _residual(seen, done, max(1, steps // 4), m)
        price = 3 * prices.CALL + steps * step_price * (0.5 + min(violated, 0.5))
        grace = GRACE * job.sweep_price if violated < FEW else 0.0
        yield Stride(x.copy(), steps, price, size, size if is_telling else math.inf, grace=grace)
        if place[1] >= blocks:
            return


def _residual(seen: np.ndarray, done: int, recent: int, m: int) -> tuple[float, float, bool]:
    """|r|, the share of violated rows, and whether to trust them. From as few blocks as tell enough."""
    blocks = seen.shape[1]
    end = (done - 1) % blocks + 1
    squares, violated, rows = seen[:, max(end - recent, 0) : end].sum(axis=1).tolist()
    if violated < TELLING:
        latest = np.concatenate([seen[:, end:], seen[:, :end]], axis=1)[:, ::-1].cumsum(axis=1)
        squares, violated, rows = latest[:, min(latest[1].searchsorted(TELLING), blocks - 1)].tolist()
    return math.sqrt(squares * m / rows), violated / rows, violated >= TELLING or done >= blocks


@Entry
def _steps(
    A: Rows,
    b: np.ndarray,
    weights: np.ndarray,
    r: np.ndarray,
    g: Direction,
    U: np.ndarray,
    runs: int,
    stride: int,
    factor: np.ndarray,
    x: np.ndarray,
    vectors: np.ndarray,  # the old cut's normal u, and the directions of steepest ascent along g and u
    seen: np.ndarray,  # by block, at its last visit: the squared residual, the violated rows, and all rows
    place: np.ndarray,  # the next block, and how many in a row were satisfied
    floor: float,
    relax: np.ndarray,  # one number: that of the last step
    count: int,
) -> tuple[int, int]:
    cut, blocks = Cut(A, b, weights, r, g), seen.shape[1]
    u, h, v = vectors[0], vectors[1], vectors[2]
    for k in range(count):
        block, size = place[0], 0
        for run in range(block * runs // blocks, (block + 1) * runs // blocks):
            first = run * stride % runs * RUN
            for i in range(first, min(first + RUN, b.size)):
                U[size], size = i, size + 1
        c, squares, violated = new_cut(cut, U[:size], x, floor)
        seen[0, block], seen[1, block], seen[2, block] = squares, violated, size
        place[0], place[1] = (block + 1) % blocks, 0 if violated else place[1] + 1
        if place[1] >= blocks:
            return k + 1, multiply_adds_so_far()
        if c > 0:
            steepest(factor, g.row[0], h)
            gg, gu, uu = dot(g.row, 0, h), dot(g.row, 0, v), dot(vectors, 0, v)
            if gg > 0:
                alpha, beta = multipliers(gg, gu, uu, c, (1 - relax[0]) * uu)
                relax[0] = 1.0 if floor < 0 else RELAX[0] if violated > MANY * size else RELAX[1]
                for j in range(x.size):
                    u[j], v[j] = alpha * g.row[0, j] + beta * u[j], alpha * h[j] + beta * v[j]
                    x[j] -= relax[0] * v[j]
    return count, multiply_adds_so_far()
