"""The record of one run: its curve, and whether and why it has ended."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ....problems.linalg.scaling import norm
from ....problems.linalg.work import one_pass
from ..clock import now
from ..result import Recording, Result, Sample, Status
from ..stopping import Stop
from .batch import measure_together
from .monitor import Monitor

Callback = Callable[[np.ndarray], bool]  # sees each iterate, and returns whether to stop
OVERFLOW = 1e150  # a residual whose square is about to overflow
TRUSTED_SWEEPS = 20  # of m steps: after so many a full test costs little, and catches a witness misled by rounding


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
        self.test_times: list[float] = []  # of the full tests
        self._checkpoint = Sample(0, 0.0, math.inf)
        self._one_pass = max(one_pass(monitor.system.A), 1)
        self._tested = 0  # the iteration of the last full test
        self._waiting: dict[int, np.ndarray] = {}  # by iteration: the samples whose error is yet to be measured

    def seconds_left(self) -> float:
        return max(self.deadline - time.perf_counter(), 0.0)

    def show(self, x: np.ndarray) -> None:
        """Hand a new iterate to the user's callback."""
        if self.callback and self.callback(x.copy()):
            self.told_to_stop = True

    def test(self, x: np.ndarray) -> float:
        """The error at x, by a full test, which is timed."""
        start = now()
        error = self.monitor.error(x)
        self.test_times.append(now() - start)
        return error

    def judge(self, spent: Spent, x: np.ndarray) -> Status | None:
        """Test x in full, and sample it if that is due or the run ends here."""
        error, self._tested = self.test(x), spent.iterations
        self.status = self._status(spent.iterations, error)
        if self.status or spent.iterations == self.due:
            self._sample(spent, x, error)
            self.due = min(self.recording.after(self.due), self.cap)
            if not self.status and self._settled_elsewhere(x):
                self.status = "max_iter"
        return self.status

    def pass_over(self, spent: Spent, x: np.ndarray, batch: int) -> Status | None:
        """As `judge`, for an x that is known to fail the rule. Up to `batch` samples wait to be measured together."""
        if self.told_to_stop or spent.iterations >= self.cap or not self.seconds_left():
            return self.judge(spent, x)
        if spent.iterations != self.due:
            return None
        trusted = spent.iterations - self._tested < TRUSTED_SWEEPS * self.monitor.system.b.size
        if not (batch and trusted and norm(x) < 1e100):  # it may have diverged
            return self.judge(spent, x)
        self._waiting[spent.iterations] = x.copy()
        self._append(spent, x, math.nan, None)
        self.due = min(self.recording.after(self.due), self.cap)
        if len(self._waiting) >= batch:
            self._measure_waiting()
        return None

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
        self._measure_waiting()
        last = self.curve[-1]
        measured = (last.iteration, last.cpu_seconds, setup_seconds, last.error)
        return Result(x, self.status, *measured, self.message, test_seconds, self.curve, exact, self.notes, last.passes)

    def _status(self, iteration: int, error: float) -> Status | None:
        if error <= self.monitor.tol:
            return "converged"
        if not math.isfinite(error) or self._has_blown_up(error):
            return "diverged"
        if self.told_to_stop:
            return "stopped"
        if iteration >= self.cap:
            return "max_iter"
        return None if self.seconds_left() else "timeout"

    def _has_blown_up(self, error: float) -> bool:
        """Once the residual's square overflows, a block method's steps vanish: it would rest there until the cap."""
        return bool(self.curve) and error * self.monitor.scale > OVERFLOW and error > 1e10 * self.curve[0].error

    def _sample(self, spent: Spent, x: np.ndarray, error: float) -> None:
        system = self.monitor.system
        satisfied = float(np.mean(system.A @ x <= system.b)) if self.recording.satisfied else None
        if self.curve and self.curve[-1].iteration == spent.iterations:
            self.curve.pop()
            self._waiting.pop(spent.iterations, None)
        self._append(spent, x, error, satisfied)

    def _append(self, spent: Spent, x: np.ndarray, error: float, satisfied: float | None) -> None:
        kept = x.copy() if self.recording.iterates else None
        passes, truth_error = spent.multiply_adds / self._one_pass, self.monitor.system.truth_error(x)
        self.curve.append(Sample(spent.iterations, spent.seconds, error, satisfied, kept, passes, truth_error))

    def _measure_waiting(self) -> None:
        waiting, self._waiting = self._waiting, {}
        if places := [k for k, sample in enumerate(self.curve) if sample.iteration in waiting]:
            iterates = [waiting[self.curve[k].iteration] for k in places]
            measured = measure_together(self.monitor, iterates, self.recording.satisfied)
            for k, (error, satisfied) in zip(places, measured, strict=True):
                self.curve[k] = self.curve[k]._replace(error=error, satisfied=satisfied)

    def _settled_elsewhere(self, x: np.ndarray) -> bool:
        """Whether x has rested at another solution than x* for the second half of the run, and a sweep at least."""
        before, latest = self._checkpoint, self.curve[-1]
        if latest.iteration < before.iteration + max(before.iteration, *self.monitor.system.A.shape):
            return False
        self._checkpoint = latest
        rested = math.isclose(latest.error, before.error, rel_tol=1e-9)
        return rested and self.monitor.tol > 0 and self.monitor.is_another_solution(x)  # tol=0 asks for a whole curve
