"""The one loop of every run: advance a stepper, test the rule when the schedule asks, and say why it ended.

A measured run finds the first iterate that meets the rule, and then replays its steps without any test, for their
time. An unmeasured run wants only the answer, and tests now and then.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import TypeVar

import numpy as np

from ...problems.linalg.scaling import norm
from ...problems.support.errors import InputError
from . import doubts, hints
from .clock import now
from .curve import Curve
from .method import Method
from .replay import UNREPEATED, Replay
from .result import Recording, Result, Sample, Status
from .schedules import EveryOffer, EveryStep, EveryStepInFull, NowAndThen, Schedule
from .steppers import Spent, Stepper
from .stopping import Criterion, Limits, MetricCriterion
from .watchdog import Overdue, Watchdog

T = TypeVar("T")
Callback = Callable[[int, np.ndarray], bool]  # sees each iterate with its number, and returns whether to stop

TRUSTED_SWEEPS = 20  # of m steps: after so many a full test costs little, and catches a witness misled by rounding
TIMINGS = 3  # a full test costs the least of at least this many
BRIEF = 2e-4  # seconds: a test so short is timed that often in a row, as it depends on warm caches


class Run:
    """One run of a method. With no `recording` it is unmeasured."""

    def __init__(
        self,
        method: Method,
        criterion: Criterion,
        limits: Limits,
        recording: Recording | None,
        callback: Callback | None,
        watchdog: Watchdog | None,
    ) -> None:
        self.method, self.criterion, self.limits = method, criterion, limits
        self.callback, self.watchdog, self.measured = callback, watchdog, recording is not None
        self.curve = Curve(criterion, recording or Recording())
        self.notes: tuple[str, ...] = ()
        self.stepper: Stepper | None = None
        self._unbilled = self._at_setup = 0.0  # under a budget: the set-up's work outside the tally, and its share
        self._test_times: list[float] = []
        self._checkpoint = Sample(0, 0.0, math.inf)

    def result(self, start: Callable[[], Stepper]) -> Result:
        """`start` sets the method up, the same way each time."""
        try:
            schedule = self._begin(start)
            assert self.stepper
            try:
                status = self._search(self.stepper, schedule)
            finally:
                self.stepper.close()
            return self._finish(status, schedule, start)
        except Overdue:
            return self._abandoned()

    def call(self, work: Callable[[], T], seconds: float = math.inf) -> T:
        """Every call of the method goes through here, as a user's may never return."""
        return self.watchdog.call(work, seconds) if self.watchdog else work()

    def _begin(self, start: Callable[[], Stepper]) -> Schedule:
        criterion = self.criterion
        self.stepper = stepper = self.call(start, self.limits.seconds)
        if stepper.floor is not None:
            criterion.tighten(stepper.floor)
        if self.method.style == "library":
            schedule = EveryOffer(criterion, stepper, self.measured)
        elif not self.measured:
            schedule = NowAndThen(criterion, stepper)
        else:
            schedule = EveryStepInFull(criterion) if isinstance(criterion, MetricCriterion) else EveryStep(criterion)
        self.call(partial(stepper.prepare, schedule.witnesses))
        if self.limits.budget:
            self._unbilled = self.call(stepper.unbilled_work, self.limits.seconds)[0] or 0.0
            self._at_setup = self._share_spent(stepper)
        self.limits.start(stepper.setup_seconds)
        return schedule

    def _search(self, stepper: Stepper, schedule: Schedule) -> Status:
        """Run until the rule holds, or something else ends the run. The curve's last sample is taken there."""
        curve, limits = self.curve, self.limits
        error, end = self._first_error(stepper), self._reason_to_end(stepper, False)
        while True:
            status = self._verdict(error) or end
            if status or (self.measured and stepper.iterations >= curve.due):
                curve.add(stepper.spent, stepper.x, error)
                status = status or self._settled_elsewhere(stepper.x)
            if status:
                return status

            before, until = stepper.iterations, self._until(stepper, schedule)
            self.call(partial(stepper.advance, until, isinstance(schedule, EveryStep)), limits.seconds_left())
            moved = stepper.iterations > before or self.method.shows == "its answer"
            told_to_stop = bool(moved and self.callback and self.callback(stepper.iterations, stepper.x))

            end = self._reason_to_end(stepper, told_to_stop)
            spared = not end and schedule.spares(stepper.x) and not self._must_sample_now(stepper)
            error = stepper.error if spared or stepper.error is not None else self._test(stepper.x)

    def _first_error(self, stepper: Stepper) -> float | None:
        """A compiled method's set-up may have moved x already."""
        if self.method.judges and not self.measured:
            return None
        error, unmoved = self.criterion.first_error, np.array_equal(stepper.x, self.criterion.system.x0)
        return error if unmoved and stepper.floor is None else self._test(stepper.x)

    def _test(self, x: np.ndarray) -> float:
        start = now()
        error = self.criterion.error(x)
        self._test_times.append(now() - start)
        return error

    def _verdict(self, error: float | None) -> Status | None:
        if error is None or self.method.judges:
            return None
        if self.criterion.holds(error):
            return "converged"
        return "diverged" if self.criterion.has_diverged(error) else None

    def _reason_to_end(self, stepper: Stepper, told_to_stop: bool) -> Status | None:
        if stepper.status:
            return stepper.status
        if told_to_stop:
            return "stopped"
        if self._share_spent(stepper) >= 1:
            return "budget"
        if stepper.iterations >= self.limits.iterations:
            return "max_iter"
        if not self.limits.seconds_left():
            return "timeout"
        if stepper.ending:  # more steps would leave x as it is
            return "budget" if self.limits.budget and stepper.iterations else "max_iter"
        return None

    def _share_spent(self, stepper: Stepper) -> float:
        if not self.limits.budget:
            return 0.0
        iterations, seconds, multiply_adds = stepper.spent
        return self.limits.share_spent(iterations, seconds, multiply_adds + self._unbilled)

    def _until(self, stepper: Stepper, schedule: Schedule) -> int:
        """The iteration to look at next."""
        done, budget = stepper.iterations, self.limits.budget
        if self.callback or isinstance(schedule, EveryStepInFull):
            return done + 1
        until = min(self.curve.due if self.measured else schedule.due, self.limits.iterations)
        if budget and (budget.passes or budget.seconds):  # steps vary in cost, so go half the way at a time
            spent = self._share_spent(stepper)
            if done and not (budget.iterations or budget.seconds or stepper.counts_its_steps()):
                remedy = "call declare_work in its loop, or give a budget of iterations too"
                raise InputError(f"{self.method.name} has no passes, so no budget of them can hold it; {remedy}")
            steps = done * (1 - spent) / (spent - self._at_setup) if spent > self._at_setup else done
            until = min(until, done + max(int(steps / 2), 1))
        return until

    def _must_sample_now(self, stepper: Stepper) -> bool:
        """Whether a sample is due whose error cannot be left for later."""
        if not self.measured or stepper.iterations < self.curve.due:
            return False
        trusted = stepper.iterations < TRUSTED_SWEEPS * self.criterion.system.b.size
        return not (trusted and self.curve.can_wait() and norm(stepper.x) < 1e100)  # it may have diverged

    def _settled_elsewhere(self, x: np.ndarray) -> Status | None:
        """A run ends once x has rested at another solution than x* for its second half, and for a sweep at least."""
        before, latest, criterion = self._checkpoint, self.curve.samples[-1], self.criterion
        if self.limits.budget or latest.iteration < before.iteration + max(before.iteration, *criterion.system.A.shape):
            return None
        self._checkpoint = latest
        rested = math.isclose(latest.error, before.error, rel_tol=1e-9) and criterion.tol > 0  # 0 asks for it all
        return "max_iter" if rested and hints.is_another_solution(criterion, x) else None

    def _finish(self, status: Status, schedule: Schedule, start: Callable[[], Stepper]) -> Result:
        stepper = self.stepper
        assert stepper
        x, story = stepper.x.copy(), stepper.story
        at_a_limit = status in ("stopped", "timeout", "budget") or stepper.iterations >= self.limits.iterations
        ending = stepper.ending if stepper.status or not at_a_limit else ""
        unbilled, note = self.call(stepper.unbilled_work, self.limits.seconds)
        self.notes += (*stepper.notes, note) if note else stepper.notes
        samples, test_seconds = self.curve.finished(unbilled), 0.0
        if isinstance(schedule, EveryStep | EveryStepInFull):
            test_seconds = self._time_full_test(x)
            replay = Replay(stepper, schedule.witnesses, schedule.cost() * test_seconds)
            if status != "timeout":
                self.stepper = stepper = None  # frees its memory
                samples = replay.timed(samples, start, self.call, self.limits.seconds)
                self.notes += () if replay.repeated else (f"{self.method.name} {UNREPEATED}",)
        if status == "converged" and not self.method.judges and not isinstance(self.criterion, MetricCriterion):
            self.notes += doubts.about(x, samples[-1], self.method, self.criterion)
        message = hints.message(status, x, samples[-1], ending, self.method, self.criterion)
        return self._result(x, status, samples, "; ".join(filter(None, (message, story))), test_seconds)

    def _time_full_test(self, x: np.ndarray) -> float:
        times = self._test_times
        while len(times) < TIMINGS:
            self._test(x)
        for _ in range(TIMINGS if min(times) < BRIEF else 0):
            self._test(x)
        return min(times)

    def _abandoned(self) -> Result:
        """What is known of a run whose method did not return."""
        stepper, curve, name = self.stepper, self.curve, self.method.name
        if stepper is None:
            fault = "did not repeat its run" if curve.samples else "did not finish its set-up"
        elif self.method.step:
            fault = "did not return from a step"
        else:
            fault = f"yielded nothing after iterate {stepper.iterations}" if stepper.iterations else "never yielded"
        message = f"{name} {fault} within max_seconds; look for an endless loop, or raise it"
        if self.watchdog and self.watchdog.is_busy():
            message += "; its thread could not be stopped, and may keep a core busy until this process ends"
        x = (stepper.x if stepper else self.criterion.system.x0).copy()
        if not stepper:
            curve.samples.clear()
        curve.add(stepper.spent if stepper else Spent(), x, self.criterion.error(x))
        return self._result(x, "timeout", curve.finished(None), message, 0.0)

    def _result(self, x: np.ndarray, status: Status, samples: list[Sample], message: str, test: float) -> Result:
        last, shows = samples[-1], self.method.shows
        setup_seconds = self.stepper.setup_seconds if self.stepper else samples[0].cpu_seconds
        exact = self.measured and (shows == "every iterate" or not (last.iteration or last.cpu_seconds))
        # A line from x0 to a library's answer would pass for a measured curve.
        curve = [] if not self.measured else samples[-1:] if shows == "its answer" else samples
        measures = (last.iteration, last.cpu_seconds, setup_seconds, last.error)
        return Result(x, status, *measures, message, test, curve, exact, self.criterion.notes + self.notes, last.passes)
