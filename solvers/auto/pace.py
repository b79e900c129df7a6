"""The one rule by which `auto` leaves an iteration: when finishing it would cost more than the next stage."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .job import Job

TRIAL = 1 / 8  # of the next stage's price, spent before any forecast is believed
OVERRUN = 3  # times that price, spent at most
BLOWN = 1e8  # times its least size, where an iteration has diverged


class Stride(NamedTuple):
    """Where some steps have led. One with no steps is a start."""

    x: np.ndarray
    steps: int
    price: float
    size: float  # an estimate of what the iteration drives to zero
    residual: float = 0.0  # for `Job.offer`
    gradient: float = 0.0


class Paced:
    """An iteration that can be left and taken up again."""

    def __init__(self, job: Job, name: str, strides: Iterator[Stride], least_price: float = 0.0) -> None:
        self.job, self.name, self._strides = job, name, strides
        self.least_price = least_price  # of a whole run on a well-conditioned system
        self.is_spent = False  # whether rounding or divergence has ended it
        self._prices: list[float] = []  # paid so far, at each stride
        self._sizes: list[float] = []  # the least so far

    def run(self, alternative: float = math.inf) -> None:
        """Until the alternative, of that price, is cheaper."""
        job, before = self.job, self._prices[-1] if self._prices else 0.0
        if self.is_spent or alternative < self.least_price:
            return
        job.begin(self.name)
        for stride in self._strides:
            if self._sizes and not stride.size <= BLOWN * self._sizes[-1]:
                if stride.steps:
                    job.offer(job.x, stride.steps, math.inf, math.inf)
                break
            self._record(stride)
            if stride.steps:
                job.offer(stride.x, stride.steps, stride.residual, stride.gradient)
            paid = self._prices[-1] - before
            if paid > OVERRUN * alternative or (paid > TRIAL * alternative and self._forecast() > alternative):
                return
        self.is_spent = True

    def _record(self, stride: Stride) -> None:
        self._prices.append(stride.price + (self._prices[-1] if self._prices else 0.0))
        if not stride.steps or stride.size < self.job.x_size / 2:  # x may run far off for less, if it has no goal
            self.job.x, self.job.x_size = stride.x, stride.size
        self._sizes.append(min(stride.size, self._sizes[-1]) if self._sizes else stride.size)

    def _forecast(self) -> float:
        """The price of the digits still missing, at the rate of the second half of the run so far."""
        prices, sizes = self._prices, self._sizes
        if len(prices) < 3 or not sizes[-1] > 0:
            return 0.0
        half = max(bisect_right(prices, prices[-1] / 2) - 1, 0)
        gained = math.log(sizes[half] / sizes[-1])
        missing = math.log(max(sizes[-1] / sizes[0] / self.job.reduction, 10))
        return missing / gained * (prices[-1] - prices[half]) if gained > 0 else math.inf
