"""The record of one run: its curve, and whether and why it has ended."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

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
        self.told_to_stop = False
        self._checkpoint = Sample(0, 0.0, math.inf)

    def seconds_left(self) -> float:
        return max(self.deadline - time.perf_counter(), 0.0)

    def show(self, x: np.ndarray) -> None:
        """Hand a new iterate to the user's callback."""
        if self.callback and self.callback(x.copy()):
            self.told_to_stop = True

    def judge(self, iteration: int, seconds: float, x: np.ndarray, renew: bool = False) -> Status | None:
        """Test x in full, and sample it if that is due or the run ends here."""
        error = self.monitor.error(x, renew)
        self.status = self._status(iteration, error)
        if self.status or iteration == self.due:
            self._sample(iteration, seconds, x, error)
            self.due = min(self.recording.after(self.due), self.cap)
            if not self.status and self._settled_elsewhere(x):
                self.status = "max_iter"
        return self.status

    def end(self, iteration: int, seconds: float, x: np.ndarray, message: str) -> None:
        """The method can go no further than x. `message` says why, unless the rule or a limit ends the run anyway."""
        error = self.monitor.error(x)
        self._sample(iteration, seconds, x, error)
        self.status = self._status(iteration, error)
        if not self.status:
            self.status, self.message = "max_iter", message

    def result(self, x: np.ndarray, setup_seconds: float, test_seconds: float, exact: bool = True) -> Result:
        assert self.status
        last = self.curve[-1]
        measured = (last.iteration, last.cpu_seconds, setup_seconds, last.error)
        return Result(x, self.status, *measured, self.message, test_seconds, self.curve, exact, self.monitor.notes)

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

    def _sample(self, iteration: int, seconds: float, x: np.ndarray, error: float) -> None:
        system = self.monitor.system
        satisfied = float(np.mean(system.A @ x <= system.b)) if self.recording.satisfied else None
        kept = x.copy() if self.recording.iterates else None
        if self.curve and self.curve[-1].iteration == iteration:
            self.curve.pop()
        self.curve.append(Sample(iteration, seconds, error, satisfied, kept, truth_error=system.truth_error(x)))

    def _settled_elsewhere(self, x: np.ndarray) -> bool:
        """Whether x has rested at another solution than x* for the second half of the run, and a sweep at least."""
        before, latest = self._checkpoint, self.curve[-1]
        if latest.iteration < before.iteration + max(before.iteration, *self.monitor.system.A.shape):
            return False
        self._checkpoint = latest
        rested = math.isclose(latest.error, before.error, rel_tol=1e-9)
        return rested and self.monitor.tol > 0 and self.monitor.is_another_solution(x)  # tol=0 asks for a whole curve
