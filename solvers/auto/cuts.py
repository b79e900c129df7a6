"""`two_cut` as a stage for inequalities: its steps in a metric, which also estimate the residual that they meet.

A block is made of short runs of rows from all over A, as neighbours are often alike.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..core.compiling.compiler import Entry, kernel
from ..core.compiling.internals import multiply_adds_so_far
from ..core.primitives.blocks import dense_direction
from ..core.primitives.direction import Direction
from ..core.primitives.rows import Rows, dot
from ..inequalities.two_cut import Cut, fitting_block, multipliers, new_cut
from . import gram, prices
from .job import Job
from .metric import Metric, steepest
from .pace import Paced, Stride

RUN = 32  # consecutive rows
RELAX = (1.1, 1.6)  # where many rows are violated, as around a single feasible point; and where few are
MANY = 0.3  # of a block's rows
FEW, GRACE = 0.05, 10  # under this share of violated rows the end comes suddenly, so it gets this many more sweeps
GROWTH, LONGEST = 0.25, 5e7  # a stride's price: as a share of those before it, and at most
TELLING = 30  # violated rows, from which on a few blocks speak for all


class Blocks(NamedTuple):
    runs: int
    stride: int  # from one run to the next
    U: np.ndarray  # workspace: one block's rows
    seen: np.ndarray  # (3, blocks), at each one's last visit: its squared residual, its violated rows and all its rows
    place: np.ndarray  # the next block, and how many in a row were satisfied


class Old(NamedTuple):
    """The old cut."""

    factor: np.ndarray  # the metric's
    u: np.ndarray  # (1, n): its normal
    v: np.ndarray  # the direction of steepest ascent along u
    h: np.ndarray  # workspace: the same for the new cut
    relax: np.ndarray  # one number: that of the last step


def cuts(job: Job, metric: Metric) -> Paced:
    how = {0: "", 1: " on scaled columns"}.get(len(metric.factor), " in the metric of sampled rows")
    return Paced(job, f"two_cut{how}", _strides(job, metric))


def least_price(job: Job) -> float:
    """However well conditioned the system, a run takes about 50 rows for each column."""
    return 50 * job.n * prices.row(job.A) + 10 * prices.CALL


def _strides(job: Job, metric: Metric) -> Iterator[Stride]:
    x, n = job.x.copy(), job.n
    blocks, step_price = _blocks(job, metric)
    cut = (job.b, metric.weights, np.zeros(blocks.U.size), dense_direction(n))
    old = Old(metric.factor, np.zeros((1, n)), np.zeros(n), np.zeros(n), np.ones(1))
    done = 0
    while blocks.place[1] < blocks.seen.shape[1]:
        worth = max(4 * prices.CALL, min(GROWTH * done * step_price, LONGEST))
        count = min(math.ceil(worth / step_price), job.task.steps_left())
        (steps,) = _take_steps(job.sweeps.rows, *cut, blocks, old, x, count)
        done += steps
        if not job.is_in_reach(x):
            yield Stride(job.x, steps, 0.0, math.inf)
            return
        if blocks.place[1] == blocks.seen.shape[1]:
            job.end_as_feasible(x, steps)
        size, violated, is_telling = _residual(blocks.seen, done, max(1, steps // 4), job.m)
        price = 3 * prices.CALL + steps * step_price * (0.5 + min(violated, 0.5))
        grace = GRACE * job.sweep_price if violated < FEW else 0.0
        yield Stride(x.copy(), steps, price, size, size if is_telling else math.inf, grace=grace)


def _blocks(job: Job, metric: Metric) -> tuple[Blocks, float]:
    """Whose rows cost at least as much as the rest of a step; and the price of a step."""
    row_price, runs = prices.row(job.A), math.ceil(job.m / RUN)
    rest = 100 + 2 * job.n + 0.3 * metric.factor.size + (30 * job.n if len(metric.factor) > 1 else 0)
    size = max(fitting_block(job.A) / (2 if job.is_dense else 1), rest / row_price)
    count = max(1, int(job.m / size))
    U = np.zeros(math.ceil(runs / count) * RUN, np.uint32)
    blocks = Blocks(runs, gram.stride(runs), U, np.zeros((3, count)), np.zeros(2, np.int64))
    return blocks, rest + row_price * job.m / count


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
def _take_steps(
    A: Rows,
    b: np.ndarray,
    weights: np.ndarray,
    r: np.ndarray,
    g: Direction,
    blocks: Blocks,
    old: Old,
    x: np.ndarray,
    count: int,
) -> tuple[int, int]:
    """Fewer than `count` if a whole sweep finds nothing violated."""
    cut, seen, place = Cut(A, b, weights, r, g), blocks.seen, blocks.place
    for k in range(count):
        block = place[0]
        U = blocks.U[: _list_rows(blocks, block, b.size)]
        c, squares, violated = new_cut(cut, U, x, 0.0)
        seen[0, block], seen[1, block], seen[2, block] = squares, violated, U.size
        place[0], place[1] = (block + 1) % seen.shape[1], 0 if violated else place[1] + 1
        if place[1] == seen.shape[1]:
            return k + 1, multiply_adds_so_far()
        if c > 0:
            _project(g.row, c, old, RELAX[0] if violated > MANY * U.size else RELAX[1], x)
    return count, multiply_adds_so_far()


@kernel
def _list_rows(blocks: Blocks, block: int, m: int) -> int:
    """Put the block's rows in U, and return their number."""
    size, count = 0, blocks.seen.shape[1]
    for run in range(block * blocks.runs // count, (block + 1) * blocks.runs // count):
        first = run * blocks.stride % blocks.runs * RUN
        for i in range(first, min(first + RUN, m)):
            blocks.U[size], size = i, size + 1
    return size


@kernel
def _project(g: np.ndarray, c: float, old: Old, relax: float, x: np.ndarray) -> None:
    u, v, h = old.u, old.v, old.h
    steepest(old.factor, g[0], h)
    gg, uu = dot(g, 0, h), dot(u, 0, v)
    if gg > 0:
        alpha, beta = multipliers(gg, dot(g, 0, v), uu, c, (1 - old.relax[0]) * uu)
        old.relax[0] = relax
        for j in range(x.size):
            u[0, j], v[j] = alpha * g[0, j] + beta * u[0, j], alpha * h[j] + beta * v[j]
            x[j] -= relax * v[j]
