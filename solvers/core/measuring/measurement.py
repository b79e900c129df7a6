"""Find the exact iteration count, then time that many steps without the stopping test."""

import time
from functools import partial
from itertools import accumulate
from typing import Any

import numpy as np

from ..interpreted import Interpreted
from ..loop import Run
from ..method import Method
from ..result import Result
from .batch import batch_size
from .progress import Progress, Spent
from .renewal import Watch
from .watchdog import Watchdog

CALL_OVERHEAD = 3e-6  # seconds by which a call may exceed an empty one, after a full test has emptied the caches
NEGLIGIBLE = 0.03  # a search whose witnesses cost less than this share of it needs no replay
NOTABLE = 0.1  # a set-up that takes this share of a run is timed twice, even if the steps are not
TIMINGS = 3  # a full test costs the least of at least this many
BRIEF = 2e-4  # seconds: a test so short is timed that often in a row, as it depends on warm caches


def iterate(method: Method, parameters: dict[str, Any], seed: Any, progress: Progress) -> Result:
    measurement = Measurement(method, parameters, seed, progress)
    return measurement.watchdog.watch(measurement.take, method, progress, measurement.cut_short)


class Measurement:
    """A search for the first iterate that meets the rule, and a replay for its time."""

    def __init__(self, method: Method, parameters: dict[str, Any], seed: Any, progress: Progress) -> None:
        self.method, self.progress, self.monitor = method, progress, progress.monitor
        system = self.monitor.system
        self.as_pairs = method.solves == "inequalities" and system.kind == "equations"
        posed = system.as_inequalities() if self.as_pairs else system
        self._new_run = partial(Run, method, parameters, posed, seed, self.monitor)
        self.watchdog = Watchdog()
        self.run: Run | None = None

    def take(self) -> Result:
        x, watch = self._search()
        self._qualify_passes()
        test_seconds = self._time_full_test(x)
        if self.progress.status != "timeout":
            self._replay(self._overhead(watch, test_seconds))
        return self.progress.result(x, self._setup_seconds(), test_seconds)

    def cut_short(self) -> Result:
        """What is known of a run whose method did not return."""
        run, progress = self.run, self.progress
        x = run.x.copy() if run else self.monitor.system.x0.copy()
        steps = getattr(run.state, "yielded", run.iterations) if run else 0
        progress.curve = [sample for sample in progress.curve if sample.iteration <= steps]
        progress.end(Spent(steps, run.seconds if run else 0.0), x, "")
        progress.drop_passes()
        if run is None:
            fault = "did not finish its set-up"
        elif self.method.style == "compiled":
            fault = "did not return from a step"
        else:
            fault = f"yielded nothing after iterate {steps}" if steps else "never yielded"
        progress.status = "timeout"
        progress.message = f"{self.method.name} {fault} within max_seconds; look for an endless loop, or raise it"
        return progress.result(x, run.setup_seconds if run else 0.0, 0.0)

    def _start(self) -> Run:
        self.run = None  # frees the last one's memory
        with self.watchdog.allowing(self.progress.max_seconds):
            self.run = self._new_run()
        self.run.compile()
        return self.run

    def _search(self) -> tuple[np.ndarray, Watch]:
        """Run until the rule first holds, or a limit is reached. Returns the last iterate, and its witnesses."""
        run, progress, monitor = self._start(), self.progress, self.monitor
        batch, floor = batch_size(monitor), getattr(run.state, "floor", None)
        if not self.as_pairs and isinstance(floor, np.ndarray) and floor.shape == monitor.floor.shape:
            monitor.follow(floor)
            batch = 0  # a sample cannot wait, as the floor moves
        watch = Watch(monitor)
        progress.deadline = time.perf_counter() + progress.max_seconds - run.setup_seconds
        ended = progress.judge(run.spent, x := run.x)
        while not ended:
            if run.exhausted:
                progress.end(run.spent, x, f"{self.method.name} has reached its limit of accuracy")
                break
            if progress.callback:
                self._step_and_show(run)
            else:
                with self.watchdog.allowing(progress.seconds_left()):
                    run.advance(progress.due, watched=True)
            x = run.x
            ended = progress.pass_over(run.spent, x, batch) if watch.refutes(x) else progress.judge(run.spent, x)
        return x, watch

    def _step_and_show(self, run: Run) -> None:
        """Single steps for the callback, up to the next sample or the next that the witnesses cannot judge."""
        progress, unfinished = self.progress, self.monitor.quick_test()
        while True:
            with self.watchdog.allowing(progress.seconds_left()):
                run.advance(run.iterations + 1, watched=False)
            progress.show(x := run.x)
            interrupted = progress.told_to_stop or not progress.seconds_left()
            if not unfinished(x) or interrupted or run.iterations == progress.due:
                return

    def _qualify_passes(self) -> None:
        assert self.run
        counted, note = self.run.accounting()
        self.progress.notes += (note,) if note else ()
        if not counted:
            self.progress.drop_passes()

    def _time_full_test(self, x: np.ndarray) -> float:
        times = self.progress.test_times
        for _ in range(TIMINGS if min(times) < BRIEF else TIMINGS - len(times)):
            self.progress.test(x)
        return min(times)

    def _overhead(self, watch: Watch, test_seconds: float) -> float:
        """What the search's time may hold besides the method's work. Full tests were off the clock; witnesses not."""
        assert self.run
        if isinstance(self.run.state, Interpreted):  # no estimate of their cost
            return np.inf
        return self.run.calls * CALL_OVERHEAD + watch.seconds(test_seconds)

    def _replay(self, overhead: float) -> None:
        """Time again what the search cannot stand for. It did the same work, so a stretch is billed its lesser time."""
        curve = self.progress.curve
        searched = np.diff([sample.cpu_seconds for sample in curve], prepend=0.0)  # the first stretch is the set-up
        if overhead <= NEGLIGIBLE * searched.sum() and searched[0] <= NOTABLE * searched.sum():
            return
        run, billed = self._start(), searched.tolist()
        billed[0] = min(billed[0], run.setup_seconds)
        if overhead > NEGLIGIBLE * sum(billed):
            with self.watchdog.allowing(2 * self.progress.max_seconds):  # the search did as much within half of this
                for k, sample in enumerate(curve[1:], 1):
                    before = run.seconds
                    run.advance_to(sample.iteration)
                    billed[k] = min(billed[k], run.seconds - before)
        curve[:] = [s._replace(cpu_seconds=seconds) for s, seconds in zip(curve, accumulate(billed), strict=True)]

    def _setup_seconds(self) -> float:
        """A generator sets up on the way to its first iterate. What that takes beyond a mean step is set-up."""
        curve = self.progress.curve
        if self.method.style == "numpy" and len(curve) > 2:
            start, first, last = curve[0], curve[1], curve[-1]
            step = (last.cpu_seconds - first.cpu_seconds) / (last.iteration - first.iteration)
            curve[0] = start._replace(cpu_seconds=max(start.cpu_seconds, first.cpu_seconds - step))
        return curve[0].cpu_seconds
