"""Run another library's solver as a baseline, and judge its answer by our own stopping rule."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...problems.system import Kind, System
from .clock import now
from .method import Method
from .result import Result, Sample
from .stopping import Monitor, Stop

TIGHTENINGS = (1.0, 1e-1, 1e-2, 1e-4, 1e-8)


@dataclass
class Goal:
    system: System
    monitor: Monitor
    accuracy: float  # a factor for the library's own tolerance, which measures something else than ours
    max_iter: int
    deadline: float
    testing_seconds: float = 0.0

    def seconds_left(self) -> float:
        return max(self.deadline - time.perf_counter(), 0.0)

    def is_met(self, x: np.ndarray) -> bool:
        """Our stopping test, off the clock, for a library that takes a callback."""
        start = now()
        met = self.monitor.error(x) <= self.monitor.tol
        self.testing_seconds += now() - start
        return met


class Answer(NamedTuple):
    x: np.ndarray
    iterations: int
    final: str = ""  # why a tighter tolerance would not help


def baseline(solves: Kind) -> Callable[[Callable[..., Answer]], Method]:
    return lambda function: Method(function, solves, "library")


def call(method: Method, parameters: dict[str, Any], system: System, stop: Stop) -> Result:
    """Tighten the library's tolerance until its answer meets our rule. Only the last attempt is billed."""
    monitor, cap = Monitor(system, stop), stop.iteration_cap(system)
    deadline = time.perf_counter() + (stop.max_seconds or math.inf)
    first = Sample(0, 0.0, monitor.error(system.x0))
    last, answer = first, Answer(system.x0.copy(), 0)
    for accuracy in TIGHTENINGS:
        if last.error <= stop.tol or answer.final or answer.iterations >= cap or time.perf_counter() > deadline:
            break
        goal = Goal(system, monitor, accuracy, cap, deadline)
        start = now()
        answer = method.setup(goal, **parameters)
        last = Sample(answer.iterations, now() - start - goal.testing_seconds, monitor.error(answer.x))
    if last.error <= stop.tol:
        status, message = "converged", ""
    elif time.perf_counter() > deadline:
        status, message = "timeout", ""
    else:
        status = "max_iter" if math.isfinite(last.error) else "diverged"
        message = "" if answer.iterations >= cap else answer.final or "it stopped at its tightest tolerance"
    return Result(answer.x, status, answer.iterations, last.cpu_seconds, 0.0, last.error, message, curve=[first, last])
