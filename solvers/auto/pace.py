"""The one rule by which `auto` leaves an iteration: when finishing it would cost more than the next stage."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .job import Job

TRIAL = 1 / 8  # of the next stage's price, spent before any forecast is believed
OVERRUN = 2  # times that price, spent at most
BLOWN = 1e8  # times its least size, where an iteration has diverged


class Stride(NamedTuple):
    """Where some steps have led. One with no steps is a start."""

    x: np.ndarray
    steps: int
    price: float
    size: float  # an estimate of what the iteration drives to zero
    residual: float = 0.0  # for `Job.offer`
    gradient: float = 0.0
    grace: float = 0.0  # a price by which the trial is extended, up to that of the next stage


class Paced:
    """An iteration that can be left and taken up again."""

    def __init__(self, job: Job, name: str, strides: Iterator[Stride], least_price: float = 0.0) -> None:
        self.job, self.name, self._strides = job, name, strides
        self.least_price = least_price  # of a whole run on a well-conditioned system
        self._is_spent = False  # whether rounding or divergence has ended it
        self._grace = 0.0
        self._prices: list[float] = []  # paid so far, at each stride
        self._sizes: list[float] = []  # the least so far

    def run(self, alternative: float = math.inf) -> None:
        """Until the alternative, of that price, is cheaper."""
        job = self.job
        while not self._is_spent and not self._is_dearer_than(alternative):
            job.begin(self.name)
            stride = next(self._strides, None)
            if stride is None:
                self._is_spent = True
            elif stride.size == 0:  # it has met no violation yet, or rounding has wiped out the rest
                job.x = stride.x
                job.offer(stride.x, stride.steps, stride.residual, stride.gradient)
            elif stride.size < BLOWN * (self._sizes[-1] if self._sizes else math.inf):
                self._record(stride)
                if stride.steps:
                    job.offer(stride.x, stride.steps, stride.residual, stride.gradient)
            else:
                self._is_spent = True
                job.offer(job.x, stride.steps, math.inf, math.inf)

    def _is_dearer_than(self, alternative: float) -> bool:
        paid = self._prices[-1] if self._prices else 0.0
        if alternative < self.least_price or paid > OVERRUN * alternative:
            return True
        return paid > min(TRIAL * alternative + self._grace, alternative) and self._forecast() > alternative

    def _record(self, stride: Stride) -> None:
        self._grace = stride.grace
        self._prices.append(stride.price + (self._prices[-1] if self._prices else 0.0))
        if not stride.steps or stride.size < self.job.x_size / 2:  # x may run far off for less, if it has no goal
            self.job.x, self.job.x_size = stride.x, stride.size
        self._sizes.append(min(stride.size, self._sizes[-1]) if self._sizes else stride.size)

    def _forecast(self) -> float:
        """The price of the digits still missing, at the rate of the second half of the run so far."""
        prices, sizes = self._prices, self._sizes
        if len(prices) < 3:
            return 0.0
        half = max(bisect_right(prices, prices[-1] / 2) - 1, 0)
        gained = math.log(sizes[half] / sizes[-1])
        missing = math.log(max(sizes[-1] / sizes[0] / self.job.reduction, 10))
        return missing / gained * (prices[-1] - prices[half]) if gained > 0 else math.inf
