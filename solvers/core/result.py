"""What a run returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from ...problems.metrics import Metric

Status = Literal[
    "converged", "budget", "max_iter", "timeout", "diverged", "stopped", "infeasible", "inaccurate", "error"
]


@dataclass(frozen=True, kw_only=True)
class Recording:
    """What a convergence curve holds. Samples are spaced geometrically, so their number is bounded."""

    per_decade: int = 5
    metrics: tuple[Metric, ...] = ()  # taken at every sample
    iterates: bool = False

    def after(self, iteration: int) -> int:
        return max(iteration + 1, int(iteration * 10 ** (1 / self.per_decade)))


class Sample(NamedTuple):
    """A point of a convergence curve."""

    iteration: int
    cpu_seconds: float
    error: float
    satisfied: float | None = None  # if that is among the `metrics`
    x: np.ndarray | None = None
    passes: float | None = None
    truth_error: float | None = None  # |x - truth|^2 / |truth|^2, where the true signal is known
    metrics: Mapping[str, float | None] = {}  # by name: those that the run was asked for


@dataclass(frozen=True)
class Result:
    x: np.ndarray
    status: Status
    iterations: int  # the first at which the stopping rule holds, or the number made
    cpu_seconds: float  # the method's own work, set-up included
    setup_seconds: float
    error: float  # the stopping rule's measure at x
    message: str = ""  # why a run did not converge, and what to try; from `auto`, also what it did
    test_seconds: float = field(default=0.0, repr=False)  # the cost of one full stopping test
    curve: list[Sample] = field(default_factory=list, repr=False)
    exact: bool = True  # False where `iterations` need not be the first that meets the rule
    notes: tuple[str, ...] = ()  # what a reader must be told, even beside a converged result
    passes: float | None = None  # multiply-adds, over those of one product Ax
