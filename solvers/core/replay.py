"""The time of a run's steps alone. The search for its count has had the witnesses on the clock."""

import math
from collections.abc import Callable
from itertools import accumulate
from typing import Any

import numpy as np

from ...problems.linalg.scaling import norm
from .result import Sample
from .steppers import GeneratorStepper, Stepper
from .witnesses import Witnesses

CALL_OVERHEAD = 3e-6  # seconds by which a call may exceed an empty one, after a full test has emptied the caches
NEGLIGIBLE = 0.03  # a search whose witnesses cost less than this share of it needs no replay
NOTABLE = 0.1  # a set-up that takes this share of a run is timed twice, even if the steps are not
UNREPEATED = (
    "did not repeat its steps from the same seed, so its time includes the tests; draw from rng alone, and keep no "
    "state between runs"
)


class Replay:
    """Of the search that `stepper` has made, in which the witnesses took `watching` seconds."""

    def __init__(self, stepper: Stepper, witnesses: Witnesses | None, watching: float) -> None:
        self._x, self._witnesses, self.repeated = stepper.x.copy(), witnesses, True
        self._interpreted = type(stepper) is GeneratorStepper  # then to call the witnesses costs more than they do
        self._overhead = math.inf if self._interpreted else stepper.calls * CALL_OVERHEAD + watching

    def timed(
        self, samples: list[Sample], start: Callable[[], Stepper], call: Callable[..., Any], seconds: float
    ) -> list[Sample]:
        """Both did the same work, so each stretch between two samples is billed the lesser of its two times.

        `call(work, seconds)` runs the method's code under a time limit.
        """
        billed = np.diff([sample.cpu_seconds for sample in samples], prepend=0.0).tolist()  # the set-up comes first
        if self._overhead <= NEGLIGIBLE * sum(billed) and billed[0] <= NOTABLE * sum(billed):
            return samples
        stepper: Stepper = call(start, seconds)
        billed[0] = min(billed[0], stepper.setup_seconds)

        def steps() -> None:
            stepper.prepare(self._witnesses)
            for k, sample in enumerate(samples[1:], 1):
                before = stepper.seconds
                stepper.advance_to(sample.iteration)
                billed[k] = min(billed[k], stepper.seconds - before)

        if self._overhead > NEGLIGIBLE * sum(billed):
            call(steps, 2 * seconds)  # the search took half at most
            x = self._x
            self.repeated = np.array_equal(stepper.x, x, equal_nan=True) or norm(stepper.x - x) <= 1e-9 * norm(x)
        if self.repeated:
            samples = [s._replace(cpu_seconds=total) for s, total in zip(samples, accumulate(billed), strict=True)]
        return _with_setup_of_a_generator(samples) if self._interpreted else samples


def _with_setup_of_a_generator(samples: list[Sample]) -> list[Sample]:
    """It sets up on the way to its first iterate. What that takes beyond a mean step is set-up."""
    if len(samples) <= 2:
        return samples
    start, first, last = samples[0], samples[1], samples[-1]
    step = (last.cpu_seconds - first.cpu_seconds) / (last.iteration - first.iteration)
    return [start._replace(cpu_seconds=max(start.cpu_seconds, first.cpu_seconds - step)), *samples[1:]]
