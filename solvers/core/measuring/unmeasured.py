"""A run for its answer alone: no exact count, no curve and no replay. The rule is tested now and then."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from ....problems.linalg.spectrum import known_norms
from ....problems.linalg.work import one_pass
from ....problems.system import System
from .. import library
from ..clock import now, one_blas_thread
from ..loop import Run
from ..method import Method
from ..result import Result
from ..stopping import Stop
from .hints import explained
from .intake import screened
from .monitor import Monitor
from .progress import Callback, Progress, Recording
from .quick_monitor import quickest_monitor
from .watchdog import Watchdog

GROWTH = 1.25  # of the iteration count, at least, between two tests
PASSES = 2  # of the method's own work, at least, between two tests
STEP, TEST = 100, 100_000  # what each costs besides its arithmetic, in multiply-adds
RATE = 3e9  # multiply-adds a second


def answer(
    method: Method, parameters: dict[str, Any], system: System, stop: Stop, seed: Any, callback: Callback | None
) -> Result:
    """The result for a system whose A is not yet checked. Its time is all that was spent here."""
    method.check_kind(system.kind)
    with one_blas_thread(), np.errstate(over="ignore", invalid="ignore"):  # divergence is a status
        start = now()
        if method.style == "library":
            survey = screened(system)
            progress = Progress(quickest_monitor(system, stop, survey), stop, Recording(), callback)
            result = library.call(method, parameters, progress, survey)
        else:
            with _screening(system):
                progress = Progress(Monitor(system, stop), stop, Recording(), callback)
                result = _Chase(method, parameters, seed, progress).guarded()
            result = explained(result, method, progress.monitor)
        return replace(result, curve=[], exact=False, cpu_seconds=max(now() - start, result.cpu_seconds))


@contextmanager
def _screening(system: System) -> Iterator[None]:
    """Check A by its row norms, and keep those for the set-up."""
    token = known_norms.set({id(system.A): screened(system).norms})
    try:
        yield
    finally:
        known_norms.reset(token)


class _Chase:
    """A method's steps in growing stretches, with a full test after each."""

    def __init__(self, method: Method, parameters: dict[str, Any], seed: Any, progress: Progress) -> None:
        self.method, self.parameters, self.seed, self.progress = method, parameters, seed, progress
        self.watchdog = Watchdog()

    def guarded(self) -> Result:
        return self.watchdog.watch(self._finish, self.method, self.progress, self._overdue)

    def _overdue(self) -> Result:
        progress = self.progress
        x0 = progress.monitor.system.x0.copy()
        message = f"{self.method.name} did not return within max_seconds; look for an endless loop, or raise it"
        return Result(x0, "timeout", 0, progress.max_seconds, 0.0, progress.monitor.error(x0), message)

    def _finish(self) -> Result:
        run, progress = self._start(), self.progress
        while not progress.judge(run.spent, run.x):
            if run.exhausted:
                progress.end(run.spent, run.x, f"{self.method.name} has reached its limit of accuracy")
                break
            self._approach(run)
        counted, note = run.accounting()
        progress.notes += (note,) if note else ()
        if not counted:
            progress.drop_passes()
        return progress.result(run.x, run.setup_seconds, 0.0, exact=False)

    def _start(self) -> Run:
        progress, monitor, system = self.progress, self.progress.monitor, self.progress.monitor.system
        as_pairs = self.method.solves == "inequalities" and system.kind == "equations"
        with self.watchdog.allowing(progress.max_seconds):
            run = Run(
                self.method, self.parameters, system.as_inequalities() if as_pairs else system, self.seed, monitor
            )
        run.compile()
        progress.deadline = time.perf_counter() + progress.max_seconds - run.setup_seconds
        if not as_pairs:
            monitor.floor = getattr(run.state, "floor", monitor.floor)
        return run

    def _approach(self, run: Run) -> None:
        """Step until a full test is worth its price, or the run must end."""
        progress, since = self.progress, run.spent
        self._stretch(run, min(int(GROWTH * run.iterations) + 1, progress.cap))
        # Counts make a run repeat itself, but only a built-in method's are sure to be complete.
        counted, timed = run.spent.multiply_adds - since.multiply_adds, RATE * (run.seconds - since.seconds)
        work = counted if self.method.module else timed
        per_step = STEP + work / max(run.iterations - since.iterations, 1)
        worth = PASSES * one_pass(progress.monitor.system.A) + TEST
        self._stretch(run, min(since.iterations + int(worth / per_step), progress.cap))
        progress.due = run.iterations

    def _stretch(self, run: Run, until: int) -> None:
        progress = self.progress
        while run.iterations < until and not progress.told_to_stop and progress.seconds_left():
            with self.watchdog.allowing(progress.seconds_left()):
                run.advance(run.iterations + 1 if progress.callback else until, watched=False)
            if progress.callback:
                progress.show(run.x)
