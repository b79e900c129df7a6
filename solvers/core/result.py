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
    """A point of a convergence curve. Each one was measured.

    Attributes
    ----------
    iteration : int
        The steps made so far.
    cpu_seconds, passes : float
        What they cost.
    error : float
        The stopping rule's measure.
    truth_error : float or None
        The squared relative error against the true signal, where that is known.
    metrics : dict
        By name, those that the run was asked for.
    satisfied : float or None
        The share of the rows that hold, if that is among them.
    x : ndarray or None
        The iterate, if the run keeps them.
    """

    iteration: int
    cpu_seconds: float
    error: float
    satisfied: float | None = None
    x: np.ndarray | None = None
    passes: float | None = None
    truth_error: float | None = None
    metrics: Mapping[str, float | None] = {}


@dataclass(frozen=True, repr=False)
class Result:
    """What `solve` returns. It prints its status first.

    Attributes
    ----------
    status : str
        "converged"; or why not: "max_iter", "timeout", "diverged", "stopped" (by the callback), "infeasible" or
        "inaccurate".
    message : str
        Why a run did not converge, and what to try. "auto" also says what it ran.
    notes : tuple of str
        What a reader should know, even of a converged run.
    x : ndarray
        The last iterate.
    error : float
        The stopping rule's measure at x.
    iterations : int
        The first at which the rule holds, or else the number made.
    exact : bool
        False where `iterations` need not be the first: for a library's own count, "auto" and an unmeasured run.
    passes : float or None
        The method's multiply-adds, over those of one product Ax.
    cpu_seconds, setup_seconds : float
        The method's own time, and the part of it before the first step.
    test_seconds : float
        The cost of one full stopping test.
    curve : list of Sample
        Five for each factor of ten in iterations. It is empty after an unmeasured run.
    """

    x: np.ndarray
    status: Status
    iterations: int
    cpu_seconds: float
    setup_seconds: float
    error: float
    message: str = ""
    test_seconds: float = 0.0
    curve: list[Sample] = field(default_factory=list)
    exact: bool = True
    notes: tuple[str, ...] = ()
    passes: float | None = None

    def __repr__(self) -> str:
        lines = [
            ("status", self.status),
            ("message", self.message),
            *(("note", note) for note in self.notes),
            ("x", np.array2string(self.x, precision=4, threshold=6, max_line_width=120)),
            ("error", f"{self.error:.3g}"),
            ("iterations", f"{self.iterations}{'' if self.exact else ' (not an exact count)'}"),
            ("passes", "" if self.passes is None else f"{self.passes:.4g}"),
            ("cpu_seconds", f"{self.cpu_seconds:.3g}"),
        ]
        return "\n".join(f"{name:>11}: {text}" for name, text in lines if text)
