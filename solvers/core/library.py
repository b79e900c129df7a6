"""Run a solver that has its own loop, such as another library's, and judge its answer by our own stopping rule."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from ...problems.linalg.work import Tally
from ...problems.system import Kind
from .clock import now
from .compiling.entry import pause
from .measuring.hints import explained
from .measuring.intake import Survey
from .measuring.progress import Progress, Spent
from .measuring.quick_monitor import QuickMonitor
from .method import Method
from .result import Result

TIGHTENINGS = (1.0, 1e-1, 1e-2, 1e-4, 1e-8)


class Goal:
    """What a library is asked for in one attempt, and that attempt's clock."""

    def __init__(self, progress: Progress, accuracy: float, survey: Survey | None = None) -> None:
        self.progress, self.monitor, self.system = progress, progress.monitor, progress.monitor.system
        self.accuracy = accuracy  # a factor for the library's own tolerance, which measures something else than ours
        self.survey = survey  # in an unmeasured run
        self.iterations = 0
        self.tally = Tally()  # what the baseline says that it spends
        self._start = now()

    def seconds(self) -> float:
        return now() - self._start

    def ends_at(self, x: np.ndarray, steps: int = 1, residual: float = 0.0, gradient: float = 0.0) -> bool:
        """For a library that takes a callback: show it every iterate, to be judged and sampled off the clock.

        Estimates of |r| or |A'r| spare an unmeasured run the tests that would fail.
        """
        progress = self.progress
        self.iterations += steps
        hopeless = isinstance(self.monitor, QuickMonitor) and not self.monitor.may_hold(residual, gradient)
        if hopeless and not progress.callback and self.iterations < progress.cap and progress.seconds_left():
            return False
        spent = Spent(self.iterations, self.seconds(), self.tally.multiply_adds)
        progress.due = max(progress.due, self.iterations)
        progress.show(x)
        ended = progress.judge(spent, x) is not None
        self._start, self.tally.multiply_adds = now() - spent.seconds, spent.multiply_adds
        return ended

    @contextmanager
    def paused(self) -> Iterator[None]:
        """For compilation, which is neither billed nor limited."""
        seconds, left = self.seconds(), self.progress.deadline - time.perf_counter()
        yield
        self._start, self.progress.deadline = now() - seconds, time.perf_counter() + left


class Answer(NamedTuple):
    x: np.ndarray
    iterations: int
    final: str = ""  # why a tighter tolerance would not help
    exact: bool = False  # whether every iterate went through `Goal.ends_at`
    story: str = ""  # what was done, to be told even of a converged run
    infeasible: bool = False  # whether `final` is a proof that there is no solution
    counted: bool = True  # whether all the work was billed


def baseline(solves: Kind, or_any_kind: bool = False) -> Callable[[Callable[..., Answer]], Method]:
    return lambda function: Method(function, solves, "library", or_any_kind=or_any_kind)


def call(method: Method, parameters: dict[str, Any], progress: Progress, survey: Survey | None = None) -> Result:
    """Tighten the library's tolerance until its answer meets our rule. Only the last attempt is billed."""
    x0 = progress.monitor.system.x0
    answer = Answer(x0.copy(), 0, exact=True)
    if not progress.judge(Spent(), x0):
        for accuracy in TIGHTENINGS:
            answer = _attempt(method, parameters, Goal(progress, accuracy, survey))
            if progress.status != "max_iter" or answer.final or answer.iterations >= progress.cap:
                break
    if not answer.exact and not answer.story:
        del progress.curve[:-1]  # a line from x0 to the answer would pass for a measured curve
        progress.show(answer.x)
    return explained(progress.result(answer.x, 0.0, 0.0, answer.exact), method, progress.monitor, answer.story)


def _attempt(method: Method, parameters: dict[str, Any], goal: Goal) -> Answer:
    progress = goal.progress
    progress.status, progress.message = None, ""
    token = pause.set(goal.paused)
    try:
        with goal.tally.open():
            answer = method.setup(goal, **parameters)
    finally:
        pause.reset(token)
    if not progress.status:
        why = answer.final or "it stopped at its tightest tolerance"
        progress.end(Spent(answer.iterations, goal.seconds(), goal.tally.multiply_adds), answer.x, why)
    if answer.infeasible and progress.status != "converged":
        progress.status, progress.message = "infeasible", answer.final
    if not (goal.tally.multiply_adds and answer.counted):
        progress.drop_passes()
    return answer
