"""`two_cut` as a stage, on inequalities or equations, with an estimate of its own residual."""

import math
from collections.abc import Iterator

import numpy as np

from ..core.primitives.blocks import dense_direction
from ..inequalities.two_cut import fitting_block
from . import gram, prices
from .cut_kernel import RUN, Blocks, Old, take_steps
from .job import Job
from .metric import Metric
from .pace import Paced, Stride

FEW, GRACE = 0.05, 10  # under this share of violated rows the end comes suddenly, so it gets this many more sweeps
GROWTH, LONGEST = 0.25, 5e7  # a stride's price: as a share of those before it, and at most
TELLING = 30  # violated rows, from which on a few blocks speak for all


def cuts(job: Job, metric: Metric) -> Paced:
    how = {0: "", 1: " on scaled columns"}.get(len(metric.factor), " in the metric of sampled rows")
    return Paced(job, f"two_cut{how}", _strides(job, metric))


def least_price(job: Job) -> float:
    """Of equations. However well conditioned, they take about 50 rows for each column."""
    return 50 * job.n * prices.row(job.A) + 10 * prices.CALL


def _strides(job: Job, metric: Metric) -> Iterator[Stride]:
    x, n, floor = job.x.copy(), job.n, 0.0 if job.kind == "inequalities" else -np.inf
    blocks, step_price = _blocks(job, metric)
    cut = (job.b, metric.weights, np.zeros(blocks.U.size), dense_direction(n))
    old = Old(metric.factor, np.zeros((1, n)), np.zeros(n), np.zeros(n), np.ones(1))
    done = 0
    while blocks.place[1] < blocks.seen.shape[1]:
        worth = max(4 * prices.CALL, min(GROWTH * done * step_price, LONGEST))
        count = min(math.ceil(worth / step_price), job.steps_left())
        (steps,) = take_steps(job.sweeps.rows, *cut, blocks, old, x, floor, count)
        done += steps
        if not job.is_in_reach(x):
            yield Stride(job.x, steps, 0.0, math.inf)
            return
        if blocks.place[1] == blocks.seen.shape[1] and floor == 0:
            job.offer_feasible(x, steps)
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
