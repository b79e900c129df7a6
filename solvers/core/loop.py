"""The one loop: find the exact iteration count, then time that many steps without the stopping test."""

import math
import time
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ...problems.system import System, entries
from .clock import now
from .method import Interpreted, Method
from .momentum import position
from .result import Result, Sample, Status
from .stopping import Monitor, Stop

CALL_SECONDS = 0.1  # return this often from compiled code, for Ctrl-C and the time limit
CALL_OVERHEAD = 3e-6  # seconds by which a call may exceed an empty one, after a full test has emptied the caches
NEGLIGIBLE = 0.03  # a search whose witnesses cost less than this share of it needs no replay


@dataclass(frozen=True, kw_only=True)
class Recording:
    """What a convergence curve holds. Samples are spaced geometrically, so their number is bounded."""

    per_decade: int = 5
    satisfied: bool = False
    iterates: bool = False

    def after(self, iteration: int) -> int:
        return max(iteration + 1, int(iteration * 10 ** (1 / self.per_decade)))


class Run:
    """A method, set up on a system and ready to step."""

    def __init__(self, method: Method, parameters: dict[str, Any], system: System, seed: Any, monitor: Monitor) -> None:
        x, rng = system.x0.copy(), np.random.default_rng(seed)
        start = now()
        state = method.setup(system.A, system.b, x, rng, **parameters)
        self.setup_seconds = self.seconds = now() - start
        if method.style == "numpy":
            self.state = Interpreted(state, x)
            self._advance = self.state.advance
        else:
            self.state = state
            self._advance = partial(method.loop.specialise(state, 0, monitor.witnesses, True), state)
        self._witnesses = monitor.witnesses
        self.iterations = self.calls = 0
        # Calling the loop and reading the clock is not the method's work, and would add up over a curve's samples.
        self._empty_call = min(self._timed(0, watched=False)[1] for _ in range(8))

    @property
    def x(self) -> np.ndarray:
        return position(self.state.x)

    def advance(self, until: int, watched: bool) -> None:
        """Step towards iteration `until`; stop short after `CALL_SECONDS`, or where the rule may hold."""
        rate = self.iterations / max(self.seconds - self.setup_seconds, 1e-9)
        count = min(until - self.iterations, 1 + int(rate * CALL_SECONDS))
        steps, seconds = self._timed(count, watched)
        self.iterations += steps
        self.seconds += max(seconds - self._empty_call, 0.0)
        self.calls += 1

    def advance_to(self, iteration: int) -> None:
        while self.iterations < iteration:
            self.advance(iteration, watched=False)

    def _timed(self, count: int, watched: bool) -> tuple[int, float]:
        start = now()
        steps = self._advance(count, self._witnesses, watched)
        return steps, now() - start


def iterate(
    method: Method, parameters: dict[str, Any], system: System, stop: Stop, seed: Any, recording: Recording
) -> Result:
    monitor = Monitor(system, stop)
    as_pairs = method.solves == "inequalities" and system.kind == "equations"
    posed = system.as_inequalities() if as_pairs else system
    start = partial(Run, method, parameters, posed, seed, monitor)
    run = start()
    if not as_pairs:
        monitor.floor = getattr(run.state, "floor", monitor.floor)
    status, curve, witness_entries = _search(run, monitor, stop, recording)
    x, test_seconds = run.x, _time_full_test(monitor, run.x)
    if status != "timeout" and not _timed_fairly(run, monitor, witness_entries, test_seconds):
        del run  # its memory
        run = start()
        for k, sample in enumerate(curve):
            run.advance_to(sample.iteration)
            curve[k] = sample._replace(cpu_seconds=run.seconds)
    last = curve[-1]
    return Result(x, status, last.iteration, run.seconds, run.setup_seconds, last.error, "", test_seconds, curve)


def _search(run: Run, monitor: Monitor, stop: Stop, recording: Recording) -> tuple[Status, list[Sample], float]:
    """Run until the rule first holds. Returns the status, the curve and the numbers that suspects read."""
    system, cap = monitor.system, stop.iteration_cap(monitor.system)
    deadline = time.perf_counter() + (stop.max_seconds or math.inf) - run.setup_seconds
    curve, due, witness_entries = [], 0, 0.0
    while True:
        x = run.x
        witness_entries += monitor.witness_entries()
        error = monitor.error(x, renew=True)
        status: Status | None = None
        if error <= stop.tol:
            status = "converged"
        elif not math.isfinite(error):
            status = "diverged"
        elif run.iterations >= cap:
            status = "max_iter"
        elif time.perf_counter() > deadline:
            status = "timeout"
        if status or run.iterations == due:
            satisfied = float(np.mean(system.A @ x <= system.b)) if recording.satisfied else None
            kept = x.copy() if recording.iterates else None
            curve.append(Sample(run.iterations, run.seconds, error, satisfied, kept, None, system.truth_error(x)))
            due = min(recording.after(due), cap)
        if status:
            return status, curve, witness_entries
        run.advance(due, watched=True)


def _timed_fairly(run: Run, monitor: Monitor, witness_entries: float, test_seconds: float) -> bool:
    """Whether the search can stand for the replay. Its full tests were off the clock, but not its witnesses."""
    if isinstance(run.state, Interpreted) or monitor.rule == "rse":  # no estimate of their cost
        return False
    A = monitor.system.A
    per_entry = test_seconds / max(entries(A).size, A.shape[0])
    overhead = run.calls * CALL_OVERHEAD + (witness_entries + run.iterations * A.shape[1]) * per_entry
    return overhead <= NEGLIGIBLE * run.seconds


def _time_full_test(monitor: Monitor, x: np.ndarray) -> float:
    times = []
    for _ in range(3):
        start = now()
        monitor.error(x)
        times.append(now() - start)
    return min(times)
