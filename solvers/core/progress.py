"""The record of one run: its curve, and whether and why it has ended."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...problems.work import one_pass
from .monitor import Monitor
from .result import Result, Sample, Status
from .stopping import Stop

Callback = Callable[[np.ndarray], bool]  # sees each iterate, and returns whether to stop


@dataclass(frozen=True, kw_only=True)
class Recording:
    """What a convergence curve holds. Samples are spaced geometrically, so their number is bounded."""

    per_decade: int = 5
    satisfied: bool = False
    iterates: bool = False

    def after(self, iteration: int) -> int:
        return max(iteration + 1, int(iteration * 10 ** (1 / self.per_decade)))


class Spent(NamedTuple):
    """What a method has spent to reach an iterate, set-up included."""

    iterations: int = 0
    seconds: float = 0.0
    multiply_adds: float = 0.0


class Progress:
    """Judges the iterates that it is shown, and samples them. None of this is the method's work."""

    def __init__(self, monitor: Monitor, stop: Stop, recording: Recording, callback: Callback | None = None) -> None:
        self.monitor, self.recording, self.callback = monitor, recording, callback
        self.cap = stop.iteration_cap(monitor.system)
        self.max_seconds = stop.max_seconds or math.inf
        self.deadline = time.perf_counter() + self.max_seconds
        self.curve: list[Sample] = []
        self.due = 0  # the iteration of the next sample
        self.status: Status | None = None
        self.message = ""
        self.notes = monitor.notes
        self.told_to_stop = False
        self._checkpoint = Sample(0, 0.0, math.inf)

    def seconds_left(self) -> float:
        return max(self.deadline - time.perf_counter(), 0.0)

    def show(self, x: np.ndarray) -> None:
        """Hand a new iterate to the user's callback."""
        if self.callback and self.callback(x.copy()):
            self.told_to_stop = True

    def judge(self, spent: Spent, x: np.ndarray, renew: bool = False) -> Status | None:
        """Test x in full, and sample it if that is due or the run ends here."""
        error = self.monitor.error(x, renew)
        self.status = self._status(spent.iterations, error)
        if self.status or spent.iterations == self.due:
            self._sample(spent, x, error)
            self.due = min(self.recording.after(self.due), self.cap)
            if not self.status and self._settled_elsewhere(x):
                self.status = "max_iter"
        return self.status

    def end(self, spent: Spent, x: np.ndarray, message: str) -> None:
        """The method can go no further than x. `message` says why, unless the rule or a limit ends the run anyway."""
        error = self.monitor.error(x)
        self._sample(spent, x, error)
        self.status = self._status(spent.iterations, error)
        if not self.status:
            self.status, self.message = "max_iter", message

    def drop_passes(self) -> None:
        """For a method whose work was not all counted."""
        self.curve = [sample._replace(passes=None) for sample in self.curve]

    def result(self, x: np.ndarray, setup_seconds: float, test_seconds: float, exact: bool = True) -> Result:
        assert self.status
        last = self.curve[-1]
        measured = (last.iteration, last.cpu_seconds, setup_seconds, last.error)
        return Result(x, self.status, *measured, self.message, test_seconds, self.curve, exact, self.notes, last.passes)

    def _status(self, iteration: int, error: float) -> Status | None:
        if error <= self.monitor.tol:
            return "converged"
        if not math.isfinite(error):
            return "diverged"
        if self.told_to_stop:
            return "stopped"
        if iteration >= self.cap:
            return "max_iter"
        return None if self.seconds_left() else "timeout"

    def _sample(self, spent: Spent, x: np.ndarray, error: float) -> None:
        system = self.monitor.system
        satisfied = float(np.mean(system.A @ x <= system.b)) if self.recording.satisfied else None
        kept = x.copy() if self.recording.iterates else None
        if self.curve and self.curve[-1].iteration == spent.iterations:
            self.curve.pop()
        passes = spent.multiply_adds / max(one_pass(system.A), 1)
        sample = Sample(spent.iterations, spent.seconds, error, satisfied, kept, passes, system.truth_error(x))
        self.curve.append(sample)

    def _settled_elsewhere(self, x: np.ndarray) -> bool:
        """Whether x has rested at another solution than x* for the second half of the run, and a sweep at least."""
        before, latest = self._checkpoint, self.curve[-1]
        if latest.iteration < before.iteration + max(before.iteration, *self.monitor.system.A.shape):
            return False
        self._checkpoint = latest
        rested = math.isclose(latest.error, before.error, rel_tol=1e-9)
        return rested and self.monitor.tol > 0 and self.monitor.is_another_solution(x)  # tol=0 asks for a whole curve
